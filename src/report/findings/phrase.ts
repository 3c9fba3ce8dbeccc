// A phrase keeps buildplan's own words apart from text out of the repository, so that each format can escape the latter.
import { describePlace, type Place } from '../../common/errors.js';
import { escapeLogLine, showNumber } from '../../common/wording.js';

export type Part =
  | string
  | { readonly kind: 'strong'; readonly text: string }
  /** Text from the repository: a name, or a message that may contain names. */
  | { readonly kind: 'name' | 'quote'; readonly text: string; readonly place?: Place | undefined };

export type Phrase = readonly Part[];

const MAX_NAME = 200;
const MAX_QUOTE = 600;

/** Builds a phrase from a template. Plain strings are trusted, so wrap repository text in `name`, `quote` or `place`. */
export function say(words: TemplateStringsArray, ...values: readonly (Part | Phrase | number)[]): Phrase {
  const parts: Part[] = [];
  for (const [index, word] of words.entries()) {
    const value = values[index] ?? [];
    if (word !== '') parts.push(word);
    if (Array.isArray(value)) parts.push(...value);
    else parts.push(typeof value === 'number' ? showNumber(value) : (value as Part));
  }
  return parts;
}

export function strong(text: string): Part {
  return { kind: 'strong', text };
}

export function name(text: string, location?: Place): Part {
  return { kind: 'name', text: shorten(text, MAX_NAME), place: location };
}

export function quote(text: string): Part {
  return { kind: 'quote', text: shorten(text.replace(/\s*\n/g, ' ').trim(), MAX_QUOTE) };
}

/** Prints as `src/a.ts:3`, and as a link in formats that have links. */
export function place(location: Place): Part {
  return name(describePlace(location), location);
}

/** Moves each place in the phrase, and updates its text to match. */
export function relocatePhrase(phrase: Phrase, relocate: (location: Place) => Place): Phrase {
  return phrase.map((part) => {
    if (typeof part === 'string' || part.kind === 'strong' || !part.place) return part;
    const moved = relocate(part.place);
    return part.text === shorten(describePlace(part.place), MAX_NAME)
      ? place(moved)
      : { ...part, place: moved };
  });
}

export function joinPhrases(phrases: readonly (Part | Phrase)[], separator: string): Phrase {
  return phrases.flatMap((phrase, index) => (index === 0 ? [phrase] : [separator, phrase]).flat());
}

/** Returns `a, b and c`, or `a, b and 12 more` for a list that is longer than `limit`. */
export function joinAsList(items: readonly (Part | Phrase)[], limit: number = items.length): Phrase {
  const shown = items.length > limit ? [...items.slice(0, limit), say`${items.length - limit} more`] : items;
  return shown.length < 2
    ? shown.flat()
    : say`${joinPhrases(shown.slice(0, -1), ', ')} and ${shown.at(-1) ?? ''}`;
}

export function listNames(names: readonly string[], limit: number): Phrase {
  return joinAsList(
    names.map((text, index) => (index < limit ? name(text) : '')),
    limit,
  );
}

/** Returns the phrase as one line that is safe to print in a terminal or a log. */
export function toPlainText(phrase: Phrase): string {
  return escapeLogLine(phrase.map((part) => (typeof part === 'string' ? part : part.text)).join(''));
}

export function capitalise(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Cuts out the middle, since both ends of a path matter. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const half = Math.floor((limit - 1) / 2);
  // A cut must not split a surrogate pair.
  const start = text.slice(0, half);
  const end = text.slice(-half);
  return `${start.replace(/[\ud800-\udbff]$/, '')}…${end.replace(/^[\udc00-\udfff]/, '')}`;
}
