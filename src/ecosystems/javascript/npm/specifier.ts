/** `NAME@REST` in two. The `@` that opens a scope does not split. */
export function splitAtVersion(text: string): [name: string, rest: string | undefined] {
  const at = text.indexOf('@', 1);
  return at === -1 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

const LOCAL_PATH = /^(?:(?:file|link|portal):|(?=\.\.?(?:[/\\]|$)))(.*)$/;

/** The path in `file:PATH`, `link:PATH`, `portal:PATH` or a bare `./PATH`. */
export function localPathIn(specifier: string): string | undefined {
  return LOCAL_PATH.exec(specifier)?.[1]?.replaceAll('\\', '/');
}
