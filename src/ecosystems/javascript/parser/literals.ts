// The parser reports text by its offsets. These functions turn the offsets into strings.
const SHORTEST_SHARING_SLICE = 13;
const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;
const COMMENT_IMPORT =
  /@import\s[^'"@]{0,2000}?\bfrom\s*['"]([^'"\n]+)['"]|\bimport\(\s*['"]([^'"\n]+)['"]\s*\)/g;
const REFERENCE = /^\/\/\/\s*<reference\s+path\s*=\s*['"]([^'"]+)['"]/;

/** Returns the value of a string literal. The offsets include its quotes. */
export function readQuoted(text: string, start: number, end: number): string {
  const raw = copySlice(text, start + 1, end - 1);
  if (!raw.includes('\\')) return raw;
  return raw.replace(
    ESCAPE,
    (_, point?: string, unit?: string, byte?: string, other?: string) =>
      other ?? String.fromCodePoint(Number.parseInt((point ?? unit ?? byte) as string, 16)),
  );
}

/** Returns an imported or exported name. Negative offsets are the constants in wasm/host.ts. */
export function readName(text: string, start: number, end: number): string {
  if (start < 0) return start === -1 ? 'default' : '*';
  return text[start] === '"' || text[start] === "'"
    ? readQuoted(text, start, end)
    : copySlice(text, start, end);
}

/**
 * Copies a part of the text. A plain slice would keep the whole file in memory, which slows the garbage collector.
 */
function copySlice(text: string, start: number, end: number): string {
  const slice = text.slice(start, end);
  return slice.length < SHORTEST_SHARING_SLICE ? slice : ` ${slice}`.slice(1);
}

/** Returns the imports in a triple-slash reference or in the types of a JSDoc comment. */
export function findImportsInComment(comment: string): [specifier: string, offset: number][] {
  if (comment[1] === '/') {
    const path = REFERENCE.exec(comment)?.[1];
    return path ? [[path.startsWith('.') ? path : `./${path}`, 0]] : [];
  }
  const found: [string, number][] = [];
  for (const { 1: tagged, 2: called, index } of comment.matchAll(COMMENT_IMPORT)) {
    // Outside the braces of a type, `import()` is prose or an example.
    const before = comment.slice(Math.max(0, index - 2000), index);
    const tag = before.slice(Math.max(0, before.lastIndexOf('@')));
    const isType = /^@(?!example)\w+[\s*]*\{/.test(tag) && tag.split('{').length > tag.split('}').length;
    if (tagged || isType) found.push([(tagged ?? called) as string, index]);
  }
  return found;
}
