import { addTo, isRecord } from '../../../../common/collections.js';
import { joinPath } from '../../../../common/paths.js';
import { entriesAt, valueAt } from '../manifest.js';
import { splitAtVersion } from '../specifier.js';
import { folderId, type Lock, type LockedDependency, type LockedPackage, listEntries } from './lock.js';

const METADATA = '__metadata';
const CONTENT = ['version', 'resolved', 'integrity', 'resolution', 'checksum'];

/** Yarn 1 leaves members out of its lock file, and later versions leave catalogs unresolved. These fill the gaps. */
export interface Manifests {
  /** The names and specifiers of each folder's external dependencies. */
  readonly requests: ReadonlyMap<string, readonly (readonly [name: string, specifier: string])[]>;
  readonly memberFolders: ReadonlyMap<string, string>;
  /** The keys of the root's `resolutions`. */
  readonly resolutions: readonly string[];
}

/** Converts Yarn 1's format, in which a key may be a list and no colon comes before a value. */
export function convertYarnLockToYaml(text: string): string {
  if (/^"?__metadata"?:/m.test(text)) return text;
  return text
    .replace(/^([^\s#].*):$/gm, (_, key: string) => `? ${JSON.stringify(key.replaceAll('"', ''))}\n:`)
    .replace(/^( +(?:"[^"\n]*"|[^\s"#]+)) (?=\S)/gm, '$1: ');
}

/** Reads yarn.lock of any version. A key lists the `NAME@SPECIFIER` requests that its entry satisfies. */
export function readYarnLock(top: unknown, { requests, memberFolders, resolutions }: Manifests): Lock {
  const entries = entriesAt(top).filter(([key, entry]) => key !== METADATA && isRecord(entry));
  const byRequest = new Map<string, string>();
  const byName = new Map<string, LockedDependency[]>();
  for (const [name, folder] of memberFolders) addTo(byName, name, [name, folderId(folder)]);
  for (const [key, entry] of entries) {
    const id = findMemberId(entry) ?? key;
    for (const request of key.split(/, */)) {
      byRequest.set(request, id);
      addTo(byName, splitAtVersion(request)[0], [request, id]);
    }
  }
  const overriddenNames = new Set(resolutions.flatMap(listPackageNames));
  const resolveRequest = ([name, specifier]: readonly [string, unknown]): LockedDependency => {
    const exact = byRequest.get(`${name}@${specifier}`) ?? byRequest.get(`${name}@npm:${specifier}`);
    return [name, exact === undefined || overriddenNames.has(name) ? makeAnyVersionId(name) : exact];
  };

  const packages = new Map<string, LockedPackage>();
  for (const [key, entry] of entries) {
    const identity = JSON.stringify(CONTENT.map((field) => valueAt(entry, field)));
    packages.set(key, {
      identity,
      needs: listEntries(entry, 'dependencies', 'optionalDependencies').map(resolveRequest),
    });
  }
  for (const [name, needs] of byName) packages.set(makeAnyVersionId(name), { identity: '', needs });
  for (const [folder, list] of requests)
    packages.set(folderId(folder), { identity: '', needs: list.map(resolveRequest) });
  return { settings: valueAt(top, METADATA), packages };
}

/** Returns an id for all entries of this name, for a request that resolutions or plugins may have rewritten. */
function makeAnyVersionId(name: string): string {
  return `\0any ${name}`;
}

function findMemberId(entry: unknown): string | undefined {
  const [, resolution] = splitAtVersion(String(valueAt(entry, 'resolution')));
  if (!resolution?.startsWith('workspace:')) return undefined;
  return folderId(joinPath(resolution.slice('workspace:'.length)));
}

/** Returns the package names in a key such as `parent/@scope/name@^1`. */
function listPackageNames(resolution: string): string[] {
  return (resolution.match(/(?:@[^/@]+\/)?[^/]+/g) ?? []).map((part) => splitAtVersion(part)[0]);
}
