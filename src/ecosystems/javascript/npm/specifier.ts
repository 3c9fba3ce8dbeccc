/** Splits `NAME@REST` in two. The `@` that starts a scope is part of the name. */
export function splitAtVersion(text: string): [name: string, rest: string | undefined] {
  const index = text.indexOf('@', 1);
  return index === -1 ? [text, undefined] : [text.slice(0, index), text.slice(index + 1)];
}

const LOCAL_PATH = /^(?:(?:file|link|portal):|(?=\.\.?(?:[/\\]|$)))(.*)$/;

/** Returns the path in `file:PATH`, `link:PATH`, `portal:PATH` or a bare `./PATH`. */
export function parseLocalPath(specifier: string): string | undefined {
  return LOCAL_PATH.exec(specifier)?.[1]?.replaceAll('\\', '/');
}
