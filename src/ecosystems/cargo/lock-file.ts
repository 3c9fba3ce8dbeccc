// Tells which external crates each member is built with, according to Cargo.lock.
import { groupBy } from '../../common/collections.js';
import { parseToml } from '../../common/documents/toml.js';
import { sorted } from '../../common/order.js';
import { childPath } from '../../common/paths.js';
import type { ProjectGraph } from '../../model/graph.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import type { CrateGraph } from './graph.js';
import { asList, asTable, asText } from './manifest.js';
import type { Member } from './members.js';

interface LockedCrate {
  readonly name: string;
  readonly version: string;
  /** A crate from a path has no source. */
  readonly source: string | undefined;
  /** This differs between two entries exactly when their code does. */
  readonly identity: string;
  readonly dependencies: readonly string[];
}

type Lock = ReadonlyMap<string, readonly LockedCrate[]>;

/** Each text changes when a crate that the member reaches does, at any depth. Other members are not followed. */
export interface LockedVersions {
  readonly forBuild: string;
  readonly forTests: string;
}

/** Returns the versions by unit name. Throws an `InputError` when the lock file is broken. */
export function readLockedVersions(
  snapshot: Snapshot,
  { root, members }: CrateGraph,
): Map<string, LockedVersions> {
  const path = childPath(root.folder, 'Cargo.lock');
  const lock = snapshot.once('cargo-lock', path, () => parseLock(snapshot.read(path) ?? '', path));
  const memberNames = new Set([...members.values()].map(({ manifest }) => manifest.name));
  const isMember = ({ name, source }: LockedCrate): boolean => source === undefined && memberNames.has(name);
  return new Map([...members].map(([unit, member]) => [unit, describeMember(lock, member, isMember)]));
}

export function describeLockedVersions(
  { snapshot }: ProjectContext,
  graph: ProjectGraph,
): Map<string, string> {
  const versions = readLockedVersions(snapshot, graph as CrateGraph);
  return new Map([...versions].map(([unit, { forTests }]) => [unit, forTests]));
}

function describeMember(
  lock: Lock,
  member: Member,
  isMember: (crate: LockedCrate) => boolean,
): LockedVersions {
  const entry = lock.get(member.manifest.name ?? '')?.find(isMember);
  const direct = entry ? findDependencies(lock, entry) : [];
  // The lock file mixes all kinds of dependency, so only the manifest shows which are for tests alone.
  const buildNames = new Set(member.dependencies.filter(({ isDev }) => !isDev).map(({ name }) => name));
  const describe = (starts: readonly LockedCrate[]): string => {
    const reached = new Set(starts.filter((crate) => !isMember(crate)));
    const lines: string[] = [];
    for (const crate of reached) {
      const dependencies = findDependencies(lock, crate).filter((dependency) => !isMember(dependency));
      for (const dependency of dependencies) reached.add(dependency);
      lines.push(
        `${crate.identity}: ${sorted(dependencies.map(({ name, version }) => `${name} ${version}`))}`,
      );
    }
    const directVersions = starts
      .filter((crate) => reached.has(crate))
      .map(({ name, version }) => `${name} ${version}`);
    return sorted([...directVersions, ...lines]).join('\n');
  };
  return {
    forBuild: describe(direct.filter(({ name }) => buildNames.has(name))),
    forTests: describe(direct),
  };
}

/** A dependency is written `name`, `name version` or `name version (source)`, whichever is unambiguous. */
function findDependencies(lock: Lock, crate: LockedCrate): LockedCrate[] {
  return crate.dependencies.flatMap((written) => {
    const [name = '', version, source] = written.split(' ');
    const candidates = (lock.get(name) ?? []).filter(
      (other) => version === undefined || other.version === version,
    );
    if (candidates.length <= 1) return candidates;
    // The source of a git dependency is written without its commit here.
    const wanted = source?.slice(1, -1).replace(/#.*/, '');
    const exact = candidates.filter((other) => other.source?.replace(/#.*/, '') === wanted);
    return exact.length > 0 ? exact : candidates;
  });
}

function parseLock(text: string, path: string): Lock {
  const crates = asList(asTable(parseToml(text, path).value).package).map((value): LockedCrate => {
    const { name, version, source, checksum, dependencies } = asTable(value);
    return {
      name: String(name),
      version: String(version),
      source: asText(source),
      identity: [name, version, source, checksum].join(' '),
      dependencies: asList(dependencies).map(String),
    };
  });
  return groupBy(crates, ({ name }) => name);
}
