// These functions read what the parser leaves as raw text: string literals and comments.
const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gis;
const COMMENT_IMPORT =
  /@import\s[^'"@]{0,2000}?\bfrom\s*['"]([^'"\n]+)['"]|\bimport\(\s*['"]([^'"\n]+)['"]\s*\)/g;
const REFERENCE = /^\/\/\/\s*<reference\s+path\s*=\s*['"]([^'"]+)['"]/;

/** Returns a name as it is, and a string literal's value. */
export function unquote(text: string): string {
  if (text[0] !== '"' && text[0] !== "'" && text[0] !== '`') return text;
  const raw = text.slice(1, -1);
  if (!raw.includes('\\')) return raw;
  return raw.replace(
    ESCAPE,
    (_, point?: string, unit?: string, byte?: string, other?: string) =>
      other ?? String.fromCodePoint(Number.parseInt((point ?? unit ?? byte) as string, 16)),
  );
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
