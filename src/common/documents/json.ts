// The package's default entry is a UMD file that bundlers cannot follow.
import {
  createScanner,
  type Node,
  type ParseError,
  parse,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser/lib/esm/main.js';
import { InputError } from '../errors.js';
import { MAX_NESTING } from '../limits.js';
import { createSyntaxError, type Document, type KeyPath } from './document.js';
import { createLineFinder } from './lines.js';

/** `jsonc` also takes comments, trailing commas and an empty file. Throws an `InputError` with the line. */
export function parseJson(text: string, path: string, dialect: 'json' | 'jsonc' = 'json'): Document {
  let tree: Node | undefined;
  const findLine = createLineFinder(text);
  return {
    value: parseValue(text, path, dialect === 'jsonc'),
    lineOf(keys: KeyPath): number {
      if (!tree) refuseDeepNesting(text, path);
      tree ??= parseTree(text, [], { allowTrailingComma: true });
      return tree ? findLine(findOffset(tree, keys)) : 1;
    },
  };
}

function parseValue(text: string, path: string, lenient: boolean): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser takes comments, and can tell where the error is.
    refuseDeepNesting(text, path);
    const errors: ParseError[] = [];
    const options = { disallowComments: !lenient, allowTrailingComma: lenient, allowEmptyContent: lenient };
    const value: unknown = parse(text, errors, options);
    const [first] = errors;
    if (!first && lenient) return value ?? {};
    const reason = first
      ? printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&')
      : 'unexpected character';
    const detail =
      text.trim() === ''
        ? 'the file is empty. Restore its content or delete it.'
        : `not valid JSON (${reason.toLowerCase()}). Correct the syntax here.`;
    throw createSyntaxError(text, path, createLineFinder(text)(first?.offset ?? 0), detail);
  }
}

/** The library's parser is recursive, so deep nesting would overflow the stack. */
function refuseDeepNesting(text: string, path: string): void {
  const scanner = createScanner(text, true);
  let depth = 0;
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const first = text[scanner.getTokenOffset()];
    if (first === '}' || first === ']') depth = Math.max(0, depth - 1);
    else if ((first === '{' || first === '[') && ++depth > MAX_NESTING) {
      const line = createLineFinder(text)(scanner.getTokenOffset());
      throw new InputError(`nested more than ${MAX_NESTING} deep. Flatten it.`, { path, line });
    }
  }
}

function findOffset(tree: Node, keys: KeyPath): number {
  let node: Node | undefined = tree;
  let offset = tree.offset;
  for (const key of keys) {
    // When a key is repeated the last one counts, as in JSON.parse.
    const child: Node | undefined =
      node?.type === 'array'
        ? node.children?.[Number(key)]
        : node?.children?.findLast((property) => property.children?.[0]?.value === key);
    if (!child) break;
    offset = child.offset;
    node = child.type === 'property' ? child.children?.[1] : child;
  }
  return offset;
}
