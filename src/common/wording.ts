/** Formats a number with its noun, as in `1 cycle` or `3,000 cycles`. */
export function count(amount: number, singular: string, plural: string = `${singular}s`): string {
  return `${showNumber(amount)} ${amount === 1 ? singular : plural}`;
}

/** Groups thousands by hand: `toLocaleString` spends over 10 ms loading locale data. */
export function showNumber(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
const UNPRINTABLE = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Escapes text into one line that neither a terminal nor a CI runner can mistake for a command. */
export function escapeLogLine(text: string): string {
  return text
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(/##(?=(?:vso)?\[)/g, '#\\#')
    .replace(/^(\s*)::/, '$1:\\:');
}
