import { closest, distance } from 'fastest-levenshtein';

/** Returns a sentence for the end of an error, which suggests the likely spelling or else lists the choices. */
export function suggest(written: string, choices: readonly string[]): string {
  if (choices.length === 0) return '';
  const lowered = choices.map((choice) => choice.toLowerCase());
  const nearest = closest(written.toLowerCase(), lowered);
  if (distance(written.toLowerCase(), nearest) <= Math.max(2, nearest.length / 3)) {
    return `Did you mean "${choices[lowered.indexOf(nearest)]}"?`;
  }
  return choices.length <= 24 ? `Choose from: ${choices.join(', ')}.` : '';
}
