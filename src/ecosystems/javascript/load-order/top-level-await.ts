/**
 * Tells from the text alone whether a module may have a top-level `await`, so that few files must be parsed to
 * find out. An `await` is taken to be inside a function when `async` comes before it in the same top-level
 * statement, which is taken to begin at the last line that is not indented.
 */
export function mayHaveTopLevelAwait(text: string): boolean {
  if (!text.includes('await')) return false;
  return text.split(/\n(?=[A-Za-z_$(@])/).some((statement) => {
    const index = statement.search(/\bawait[\s(]/);
    if (index === -1) return false;
    const before = statement.slice(0, index);
    const line = before.slice(before.lastIndexOf('\n') + 1);
    return !/\basync\b/.test(before) && !/^\s*(?:\*|\/[/*])/.test(line);
  });
}
