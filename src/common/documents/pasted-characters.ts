// Text that is copied from a web page or a chat brings spaces and quotes that look normal and that YAML reads as text.

import { errorMessage, InputError } from '../errors.js';
import type { KeyPath } from './document.js';

const NON_BREAKING_SPACE = /[\u00a0\u2007\u202f]/;
const ZERO_WIDTH_SPACE = /[\u200b\u2060]/;
const ODD_SPACE = /[\u00a0\u2007\u202f\u200b\u2060]/;
/** The space is where YAML's syntax would have had one: at either end, after a list's dash, or before a comment. */
const MISPLACED_SPACE = new RegExp(`^-?${ODD_SPACE.source}|${ODD_SPACE.source}(#|$)`);
const IN_CURLY_QUOTES = /^[“”„‘’].*[“”‘’]$/;

/** These keys hold commands or prose, in which any character may be meant. */
const FREE_TEXT_KEYS: readonly unknown[] = ['run', 'probes', 'reason', 'version'];

/** Describes the first odd space (a non-breaking or zero-width one) in the text, or returns `undefined`. */
export function describeOddSpace(text: string): string | undefined {
  const character = ODD_SPACE.exec(text)?.[0];
  if (character === undefined) return undefined;
  const code = `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (ZERO_WIDTH_SPACE.test(character)) return `a zero-width space (${code}), which is invisible. Delete it.`;
  return `a non-breaking space (${code}), which only looks like a space. Replace it with a normal one.`;
}

/** Returns a better error if an odd space caused this one. To find out, it parses the text again without them. */
export function explainOddSpace(
  text: string,
  path: string,
  error: InputError,
  parse: (text: string) => unknown,
): InputError | undefined {
  const lines = text.split('\n');
  const suspects = [...lines.keys()].filter((index) => ODD_SPACE.test(lines[index] as string));
  if (suspects.length === 0) return undefined;
  const isFixedByCleaningUpTo = (last: number): boolean => {
    try {
      parse(lines.map((line, index) => (index <= last ? cleanSpaces(line) : line)).join('\n'));
      return true;
    } catch (other) {
      return errorMessage(other) !== error.message;
    }
  };
  if (!isFixedByCleaningUpTo(lines.length)) return undefined;
  // An odd space in a comment or a reason is harmless, so this searches for the first line that matters.
  let low = 0;
  let high = suspects.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isFixedByCleaningUpTo(suspects[middle] as number)) high = middle;
    else low = middle + 1;
  }
  const index = suspects[low] as number;
  return new InputError(`this line has ${describeOddSpace(lines[index] as string)}`, {
    path,
    line: index + 1,
  });
}

/** Finds a name or glob that is valid text, but that would silently match nothing. */
export function findPastedCharacterError(
  value: unknown,
  keys: KeyPath = [],
): { keys: KeyPath; message: string } | undefined {
  if (typeof value === 'string') {
    const key = `"${keys.join('.')}"`;
    if (MISPLACED_SPACE.test(value)) return { keys, message: `${key} has ${describeOddSpace(value)}` };
    if (!IN_CURLY_QUOTES.test(value)) return undefined;
    return { keys, message: `${key} is in curly quotes, which YAML reads as text. Use straight quotes (").` };
  }
  if (typeof value !== 'object' || value === null) return undefined;
  for (const [key, child] of Object.entries(value)) {
    if (FREE_TEXT_KEYS.includes(key)) continue;
    const error = findPastedCharacterError(child, [...keys, key]);
    if (error) return error;
  }
  return undefined;
}

function cleanSpaces(line: string): string {
  return line.split(NON_BREAKING_SPACE).join(' ').split(ZERO_WIDTH_SPACE).join('');
}
