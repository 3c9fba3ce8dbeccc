// A specifier is the string in an import, such as `./button.js` or `@scope/name/deep`.
import { childPath, joinPath, parentFolder } from '../../../../common/paths.js';

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*$/;
const NEEDS_NORMALIZING = /(?:^|\/)\.{0,2}(?:\/|$)/;

export function isRelative(specifier: string): boolean {
  return specifier[0] === '.' && /^\.\.?(?:\/|$)/.test(specifier);
}

/** Does what `joinPath` does, but faster for the usual `../../name`. */
export function followRelative(folder: string, specifier: string): string {
  let start = folder;
  let offset = specifier.startsWith('./') ? 2 : 0;
  while (specifier.startsWith('../', offset)) {
    // A path that leaves the repository needs the general rules.
    if (start === '' || start[0] === '.') break;
    start = parentFolder(start);
    offset += 3;
  }
  const rest = specifier.slice(offset);
  return NEEDS_NORMALIZING.test(rest) ? joinPath(start, rest) : childPath(start, rest);
}

/** Drops what only instructs a bundler: a query such as `?raw`, and webpack's loaders in `raw-loader!./file`. */
export function stripBundlerSyntax(specifier: string): string {
  const request = specifier.includes('!') ? specifier.slice(specifier.lastIndexOf('!') + 1) : specifier;
  const query = request.indexOf('?');
  return query === -1 ? request : request.slice(0, query);
}

/** Splits `@scope/name/deep` into `@scope/name` and `./deep`. The subpath of the package itself is `.`. */
export function splitPackageName(specifier: string): [name: string, subpath: string] {
  const slash = specifier.indexOf('/', specifier[0] === '@' ? specifier.indexOf('/') + 1 : 0);
  return slash === -1 ? [specifier, '.'] : [specifier.slice(0, slash), `.${specifier.slice(slash)}`];
}

export function isSamePackage(left: string, right: string): boolean {
  return splitPackageName(left)[0] === splitPackageName(right)[0];
}

export function isPackageName(name: string): boolean {
  return PACKAGE_NAME.test(name);
}

/** Returns whether the specifier is `key`, or starts with `key` and a slash. */
export function startsWithSegment(specifier: string, key: string): boolean {
  return specifier.startsWith(key) && (specifier.length === key.length || specifier[key.length] === '/');
}
