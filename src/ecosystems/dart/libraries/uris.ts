import { childPath, isInside, joinPath, parentFolder, relativePath } from '../../../common/paths.js';
import type { Packages } from '../pub/packages.js';
import type { Pubspec } from '../pub/pubspec.js';

export type Target =
  | { readonly kind: 'sdk'; readonly library: string }
  | { readonly kind: 'outside'; readonly package: string }
  /** It need not exist, and may lie outside the project. */
  | { readonly kind: 'file'; readonly path: string }
  /** An absolute path, or a `package:` URI without a file. */
  | { readonly kind: 'nowhere' }
  /** `dart-ext:` and other schemes. */
  | { readonly kind: 'other' };

const SCHEME = /^([a-z][a-z\d+.-]*):/i;

/** What a URI names when the file at `from`, of the package `owner`, writes it. */
export function resolveUri(uri: string, from: string, owner: Pubspec, { byName }: Packages): Target {
  const [prefix = '', scheme] = SCHEME.exec(uri) ?? [];
  const rest = decoded(uri.slice(prefix.length).split(/[?#]/, 1)[0] as string);
  switch (scheme?.toLowerCase()) {
    case undefined:
      return resolveRelative(rest, from, owner);
    case 'dart':
      return { kind: 'sdk', library: rest };
    case 'package': {
      const slash = rest.indexOf('/');
      if (slash < 1) return { kind: 'nowhere' };
      const name = rest.slice(0, slash);
      const target = name === owner.name ? owner : byName.get(name);
      return target ? inLib(target, rest.slice(slash)) : { kind: 'outside', package: name };
    }
    default:
      return { kind: 'other' };
  }
}

function resolveRelative(uri: string, from: string, owner: Pubspec): Target {
  if (uri === '') return { kind: 'file', path: from };
  const lib = childPath(owner.folder, 'lib');
  if (isInside(lib, from))
    return inLib(owner, uri.startsWith('/') ? uri : `${parentFolder(relativePath(lib, from))}/${uri}`);
  return uri.startsWith('/')
    ? { kind: 'nowhere' }
    : { kind: 'file', path: joinPath(parentFolder(from), uri) };
}

/** A package's URIs have `lib` for their root, so surplus `..` stop there. */
function inLib({ folder }: Pubspec, inner: string): Target {
  const segments: string[] = [];
  for (const segment of inner.split('/')) {
    if (segment === '..') segments.pop();
    else if (segment !== '' && segment !== '.') segments.push(segment);
  }
  return { kind: 'file', path: childPath(folder, ['lib', ...segments].join('/')) };
}

/** A `%` that starts no escape stands for itself. */
function decoded(uri: string): string {
  if (!uri.includes('%')) return uri;
  return uri.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
