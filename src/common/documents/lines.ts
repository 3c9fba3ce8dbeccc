/** Returns a function from an offset to its line, counted from 1. It is fastest when offsets come in rising order. */
export function createLineFinder(text: string): (offset: number) => number {
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf('\n');
  return (offset: number): number => {
    while (offset < lineStart) {
      lineEnd = lineStart - 1;
      lineStart = lineEnd === 0 ? 0 : text.lastIndexOf('\n', lineEnd - 1) + 1;
      line--;
    }
    while (lineEnd !== -1 && lineEnd < offset) {
      lineStart = lineEnd + 1;
      lineEnd = text.indexOf('\n', lineStart);
      line++;
    }
    return line;
  };
}

export const CONFLICT_ADVICE = 'merge conflict markers. Finish the merge and remove them.';

/** Returns the line on which merge conflict markers start, if there are any. */
export function findConflict(text: string): number | undefined {
  const opening = '<<<<<<< ';
  // This quick check spares nearly every file the slower searches below.
  if (!text.includes(opening)) return undefined;
  const start = text.startsWith(opening) ? 0 : text.indexOf(`\n${opening}`);
  if (start === -1) return undefined;
  const middle = text.indexOf('\n=======', start);
  return middle !== -1 && text.includes('\n>>>>>>> ', middle) ? createLineFinder(text)(start + 1) : undefined;
}
