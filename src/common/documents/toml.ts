import { parse, TomlError } from 'smol-toml';
import { MAX_NESTING } from '../limits.js';
import { createSyntaxError, type Document, type KeyPath } from './document.js';
import { createLineFinder } from './lines.js';
import { describeOddSpace } from './pasted-characters.js';
import { findKeyOffsets, joinKeys } from './toml-keys.js';

/** The value is always a table. Throws an `InputError` with the line. */
export function parseToml(text: string, path: string): Document {
  let offsets: ReadonlyMap<string, number> | undefined;
  const findLine = createLineFinder(text);
  return {
    value: parseValue(text, path),
    lineOf(keys: KeyPath): number {
      offsets ??= findKeyOffsets(text);
      for (let length = keys.length; length > 0; length--) {
        const offset = offsets.get(joinKeys(keys.slice(0, length)));
        if (offset !== undefined) return findLine(offset);
      }
      return 1;
    },
  };
}

function parseValue(text: string, path: string): unknown {
  try {
    return parse(text, { maxDepth: MAX_NESTING, integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The library's message goes on to quote the text around the error.
    const cause = error.message.replace(/^Invalid TOML document: /, '').replace(/\.?\n.*/s, '');
    const oddSpace = describeOddSpace(text.split('\n', error.line).at(-1) ?? '');
    const advice = oddSpace === undefined ? 'Correct the syntax here.' : `This line has ${oddSpace}`;
    throw createSyntaxError(text, path, error.line, `not valid TOML (${cause}). ${advice}`);
  }
}
