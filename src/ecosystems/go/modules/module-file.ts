// Parses go.mod and go.work, which share one syntax.
import { createSyntaxError } from '../../../common/documents/document.js';
import { InputError } from '../../../common/errors.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';

/** One statement. A line inside a `verb ( ... )` block has the block's verb. */
export interface Directive {
  readonly verb: string;
  readonly args: readonly string[];
  readonly line: number;
}

export interface ModuleFile {
  readonly path: string;
  /** For a broken file, these are the directives before the error. */
  readonly directives: readonly Directive[];
  readonly error?: InputError | undefined;
}

/** A token is a comment, a quoted or raw string, `=>`, a parenthesis, a quote that is never closed, or a bare word. */
const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"|`[^`]*`|=>|[()]|["`]|(?:[^\s()"`/=]|\/(?!\/)|=(?!>))+/g;

/** The form of the arguments of each directive that the graph depends on, with an example for the error. */
const FORMS: Readonly<Record<string, { isValid(args: readonly string[]): boolean; example: string }>> = {
  module: { isValid: (args) => args.length === 1, example: 'module example.com/name' },
  go: { isValid: (args) => args.length === 1, example: 'go 1.22' },
  use: { isValid: (args) => args.length === 1, example: 'use ./folder' },
  ignore: { isValid: (args) => args.length === 1, example: 'ignore ./folder' },
  require: { isValid: (args) => args.length === 2, example: 'require example.com/name v1.2.3' },
  replace: { isValid: isValidReplace, example: 'replace example.com/name => ./folder' },
};
const OTHER_VERBS = new Set(['toolchain', 'godebug', 'exclude', 'retract', 'tool']);

/** The result is cached, so that the base and the head parse a shared file once. */
export function readModuleFile(snapshot: Snapshot, path: string): ModuleFile {
  return snapshot.once('go-module-file', path, () => {
    const directives: Directive[] = [];
    try {
      parseDirectives(snapshot.read(path) ?? '', path, directives);
      return { path, directives };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { path, directives, error };
    }
  });
}

export function findDirectives({ directives }: ModuleFile, verb: string): Directive[] {
  return directives.filter((directive) => directive.verb === verb);
}

function parseDirectives(text: string, path: string, directives: Directive[]): void {
  let block: { verb: string; line: number } | undefined;
  for (const [index, lineText] of text.split('\n').entries()) {
    const line = index + 1;
    const fail = (detail: string): InputError => createSyntaxError(text, path, line, detail);
    const tokens = (lineText.match(TOKEN) ?? []).filter((token) => !token.startsWith('//'));
    const isEmptyBlock = !block && tokens[1] === '(' && tokens[2] === ')';
    if (tokens.length === 0 || isEmptyBlock) continue;
    if (tokens.includes('"') || tokens.includes('`'))
      throw fail('a string is never closed. Add the closing quote.');
    if (block && tokens.length === 1 && tokens[0] === ')') {
      block = undefined;
    } else if (!block && tokens.length === 2 && tokens[1] === '(') {
      block = { verb: tokens[0] as string, line };
    } else {
      const words = tokens.map((token) => token.replace(/^["`](.*).$/, '$1'));
      const [verb = '', ...args] = block ? [block.verb, ...words] : words;
      const form = Object.hasOwn(FORMS, verb) ? FORMS[verb] : undefined;
      if (!form && !OTHER_VERBS.has(verb))
        throw fail(`"${verb}" is not a Go directive. Correct it or remove it.`);
      // A module path becomes an argument of `go test`, so it must not look like a flag.
      if (verb === 'module' && args[0]?.startsWith('-'))
        throw fail('a module path cannot start with "-". Correct it.');
      if (form && !form.isValid(args))
        throw fail(`this "${verb}" is not valid. Write it like: ${form.example}`);
      directives.push({ verb, args, line });
    }
  }
  if (block)
    throw createSyntaxError(text, path, block.line, 'this block is never closed. Add a line with ")".');
}

function isValidReplace(args: readonly string[]): boolean {
  const arrow = args.indexOf('=>');
  const targetLength = args.length - arrow - 1;
  return (arrow === 1 || arrow === 2) && (targetLength === 1 || targetLength === 2);
}
