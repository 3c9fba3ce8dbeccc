import { addTo, isRecord } from '../../../../common/collections.js';
import { joinPath } from '../../../../common/paths.js';
import { entriesAt, valueAt } from '../manifest.js';
import { splitAtVersion } from '../specifier.js';
import { folderId, type Lock, type Locked, listedIn, type Need } from './lock.js';

const METADATA = '__metadata';
const CONTENT = ['version', 'resolved', 'integrity', 'resolution', 'checksum'];

/** What the manifests add. Yarn 1 leaves members out of its lock, and later ones leave catalogs unresolved. */
export interface Manifests {
  /** By folder: the names and specifiers that come from outside. */
  readonly requests: ReadonlyMap<string, readonly (readonly [name: string, specifier: string])[]>;
  readonly memberFolders: ReadonlyMap<string, string>;
  /** The keys of the root's `resolutions`. */
  readonly resolutions: readonly string[];
}

/** Yarn 1's own format differs from YAML in two ways: a key may be a list, and no colon comes before a value. */
export function yarnLockAsYaml(text: string): string {
  if (/^"?__metadata"?:/m.test(text)) return text;
  return text
    .replace(/^([^\s#].*):$/gm, (_, key: string) => `? ${JSON.stringify(key.replaceAll('"', ''))}\n:`)
    .replace(/^( +(?:"[^"\n]*"|[^\s"#]+)) (?=\S)/gm, '$1: ');
}

/** yarn.lock of any version. A key lists the `NAME@SPECIFIER` requests that its entry meets. */
export function readYarnLock(top: unknown, { requests, memberFolders, resolutions }: Manifests): Lock {
  const entries = entriesAt(top).filter(([key, entry]) => key !== METADATA && isRecord(entry));
  const byRequest = new Map<string, string>();
  const byName = new Map<string, Need[]>();
  for (const [name, folder] of memberFolders) addTo(byName, name, [name, folderId(folder)]);
  for (const [key, entry] of entries) {
    const id = memberId(entry) ?? key;
    for (const request of key.split(/, */)) {
      byRequest.set(request, id);
      addTo(byName, splitAtVersion(request)[0], [request, id]);
    }
  }
  const rerouted = new Set(resolutions.flatMap(namesIn));
  const needOf = ([name, specifier]: readonly [string, unknown]): Need => {
    const exact = byRequest.get(`${name}@${specifier}`) ?? byRequest.get(`${name}@npm:${specifier}`);
    return [name, exact === undefined || rerouted.has(name) ? anyNamed(name) : exact];
  };

  const packages = new Map<string, Locked>();
  for (const [key, entry] of entries) {
    const identity = JSON.stringify(CONTENT.map((field) => valueAt(entry, field)));
    packages.set(key, {
      identity,
      needs: listedIn(entry, 'dependencies', 'optionalDependencies').map(needOf),
    });
  }
  for (const [name, needs] of byName) packages.set(anyNamed(name), { identity: '', needs });
  for (const [folder, list] of requests)
    packages.set(folderId(folder), { identity: '', needs: list.map(needOf) });
  return { settings: valueAt(top, METADATA), packages };
}

/** Stands for every entry of that name, where resolutions or plugins may have rewritten the request. */
function anyNamed(name: string): string {
  return `\0any ${name}`;
}

function memberId(entry: unknown): string | undefined {
  const [, resolution] = splitAtVersion(String(valueAt(entry, 'resolution')));
  if (!resolution?.startsWith('workspace:')) return undefined;
  return folderId(joinPath(resolution.slice('workspace:'.length)));
}

/** The packages in a key such as `parent/@scope/name@^1`. */
function namesIn(resolution: string): string[] {
  return (resolution.match(/(?:@[^/@]+\/)?[^/]+/g) ?? []).map((part) => splitAtVersion(part)[0]);
}
