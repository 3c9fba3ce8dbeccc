// A sentence that keeps our words apart from the repository's, so each format can keep the latter inert.
import { describePlace, type Place } from '../../common/errors.js';
import { escapeLogLine, showNumber } from '../../common/wording.js';

export type Part =
  | string
  | { readonly kind: 'strong'; readonly text: string }
  /** From the repository: a name, or a message that may hold some. */
  | { readonly kind: 'name' | 'quote'; readonly text: string; readonly place?: Place | undefined };

export type Phrase = readonly Part[];

const MAX_NAME = 200;
const MAX_QUOTE = 600;

/** Strings are taken as our own words. Pass the repository's through `name`, `quote` or `place`. */
export function say(words: TemplateStringsArray, ...values: readonly (Part | Phrase | number)[]): Phrase {
  const parts: Part[] = [];
  for (const [at, word] of words.entries()) {
    const value = values[at] ?? [];
    if (word !== '') parts.push(word);
    if (Array.isArray(value)) parts.push(...value);
    else parts.push(typeof value === 'number' ? showNumber(value) : (value as Part));
  }
  return parts;
}

export function strong(text: string): Part {
  return { kind: 'strong', text };
}

export function name(text: string, at?: Place): Part {
  return { kind: 'name', text: shorten(text, MAX_NAME), place: at };
}

export function quote(text: string): Part {
  return { kind: 'quote', text: shorten(text.replace(/\s*\n/g, ' ').trim(), MAX_QUOTE) };
}

/** `src/a.ts:3`, as a link where the format has them. */
export function place(at: Place): Part {
  return name(describePlace(at), at);
}

/** The phrase with its places moved, and the text of each `place` to match. */
export function relocatePhrase(phrase: Phrase, relocate: (at: Place) => Place): Phrase {
  return phrase.map((part) => {
    if (typeof part === 'string' || part.kind === 'strong' || !part.place) return part;
    const at = relocate(part.place);
    return part.text === shorten(describePlace(part.place), MAX_NAME) ? place(at) : { ...part, place: at };
  });
}

export function joined(phrases: readonly (Part | Phrase)[], separator: string): Phrase {
  return phrases.flatMap((phrase, at) => (at === 0 ? [phrase] : [separator, phrase]).flat());
}

/** `a, b and c`. Of a longer list than `most`: `a, b and 12 more`. */
export function listed(items: readonly (Part | Phrase)[], most: number = items.length): Phrase {
  const shown = items.length > most ? [...items.slice(0, most), say`${items.length - most} more`] : items;
  return shown.length < 2 ? shown.flat() : say`${joined(shown.slice(0, -1), ', ')} and ${shown.at(-1) ?? ''}`;
}

export function listNames(names: readonly string[], most: number): Phrase {
  return listed(
    names.map((text, at) => (at < most ? name(text) : '')),
    most,
  );
}

/** One inert line. */
export function plainText(phrase: Phrase): string {
  return escapeLogLine(phrase.map((part) => (typeof part === 'string' ? part : part.text)).join(''));
}

export function capitalise(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Cuts out the middle, since both ends of a path matter. */
export function shorten(text: string, most: number): string {
  if (text.length <= most) return text;
  const half = Math.floor((most - 1) / 2);
  // A cut must not split a surrogate pair.
  const [start, end] = [text.slice(0, half), text.slice(-half)];
  return `${start.replace(/[\ud800-\udbff]$/, '')}…${end.replace(/^[\udc00-\udfff]/, '')}`;
}
