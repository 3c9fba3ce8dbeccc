// Resolves the URIs of Dart's `import`, `export` and `part` directives.
import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import type { PackageResolver } from '../pub/package-resolver.js';
import type { Pubspec } from '../pub/pubspec.js';

export type Target =
  | { readonly kind: 'sdk'; readonly library: string }
  | { readonly kind: 'external'; readonly package: string }
  /** The file need not exist, and may lie outside the project. */
  | { readonly kind: 'file'; readonly path: string }
  /** An absolute path, or a `package:` URI without a file. */
  | { readonly kind: 'invalid' }
  /** Any other scheme, such as `dart-ext:`. */
  | { readonly kind: 'other' };

const SCHEME = /^([a-z][a-z\d+.-]*):/i;

/** Resolves a URI that is written in the file `from` of the package `owner`. */
export function resolveUri(uri: string, from: string, owner: Pubspec, resolver: PackageResolver): Target {
  const [prefix = '', scheme] = SCHEME.exec(uri) ?? [];
  const rest = decodePercentEscapes(uri.slice(prefix.length).split(/[?#]/, 1)[0] as string);
  switch (scheme?.toLowerCase()) {
    case undefined:
      return resolveRelative(rest, from, owner);
    case 'dart':
      return { kind: 'sdk', library: rest };
    case 'package': {
      const slash = rest.indexOf('/');
      if (slash < 1) return { kind: 'invalid' };
      const name = rest.slice(0, slash);
      const target = resolver.resolve(owner, name);
      return target ? resolveInLib(target, rest.slice(slash)) : { kind: 'external', package: name };
    }
    default:
      return { kind: 'other' };
  }
}

function resolveRelative(uri: string, from: string, owner: Pubspec): Target {
  if (uri === '') return { kind: 'file', path: from };
  const lib = childPath(owner.folder, 'lib');
  if (isInside(lib, from))
    return resolveInLib(owner, uri.startsWith('/') ? uri : `${parentFolder(relativePath(lib, from))}/${uri}`);
  return uri.startsWith('/')
    ? { kind: 'invalid' }
    : { kind: 'file', path: joinPath(parentFolder(from), uri) };
}

/** `lib` is the root of a package's URIs, so a `..` cannot leave it. */
function resolveInLib({ folder }: Pubspec, path: string): Target {
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return { kind: 'file', path: childPath(folder, ['lib', ...segments].join('/')) };
}

/** A `%` that starts no escape stands for itself. */
function decodePercentEscapes(uri: string): string {
  if (!uri.includes('%')) return uri;
  return uri.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
