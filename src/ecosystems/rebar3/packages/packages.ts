import type { Host } from '../../../common/host.js';
import type { Dep } from '../project/deps.js';
import { applyOverrides, type Override } from '../project/overrides.js';
import type { Project } from '../project/project.js';
import type { Reference } from '../project/reference.js';
import { findHexCache, HexCache } from './hex-cache.js';
import { type FoundPackage, findPackage } from './package-finder.js';

export interface Package {
  readonly name: string;
  /** The entry that decided where it is fetched from. */
  readonly dep: Dep;
  /** It is `undefined` when the package is not on this machine. */
  readonly found: FoundPackage | undefined;
  readonly edges: readonly Reference[];
}

interface Request {
  readonly dep: Dep;
  /** The overrides of the configs that led to it, the nearest first. */
  readonly overrides: readonly Override[];
  /** The profiles whose build folders can hold it. */
  readonly profiles: readonly string[];
  /** The chosen profile names it, and the lock file does not apply to a profile's deps. */
  readonly isUnlocked?: boolean;
}

const DEFAULT_PROFILE = ['default'];

/** Finds every package that the project needs, breadth first. The first source found for a name wins. */
export function gatherPackages(project: Project, host: Host): Package[] {
  const cache = new HexCache(findHexCache(host.env));
  const locked = new Map(project.lock.map((entry) => [entry.to, entry]));
  const packages = new Map<string, Package>();

  const resolveAll = (queue: Request[]): void => {
    for (const { dep: asked, overrides: inherited, profiles, isUnlocked } of queue) {
      const name = asked.to;
      if (packages.has(name) || project.apps.has(name)) continue;
      host.progress('Reading Erlang packages', packages.size, queue.length);
      const dep = isUnlocked ? asked : (locked.get(name) ?? asked);
      const found = findPackage(project, cache, dep, profiles);
      const overrides = found?.overrides.length ? [...found.overrides, ...inherited] : inherited;
      const deps = found ? [...applyOverrides(name, found.deps, overrides), ...found.profileDeps] : [];
      packages.set(name, { name, dep, found, edges: [...(found?.applications ?? []), ...deps] });
      for (const needed of deps) queue.push({ dep: needed, overrides, profiles });
    }
  };
  resolveAll(listDirectRequests(project));
  // The deps of a missing package are unknown, but the lock file lists them all.
  if ([...packages.values()].some(({ found }) => !found))
    resolveAll(toRequests(project.lock, project.config.listOverrides(), DEFAULT_PROFILE));
  return [...packages.values()];
}

/** The profile's deps come first, because they take the place of default ones of the same name. */
export function listDirectRequests({ config, apps, lock, profile }: Project): Request[] {
  const rootOverrides = config.listOverrides();
  const owners = [...apps.values()].map((app) => ({
    app,
    overrides: [...app.config.listOverrides(), ...rootOverrides],
  }));
  const profiles = profile === undefined ? DEFAULT_PROFILE : [profile, ...DEFAULT_PROFILE];
  const profileRequests = [
    ...toRequests(config.listProfileDeps() ?? [], rootOverrides, profiles),
    ...owners.flatMap(({ app, overrides }) => toRequests(app.profileDeps, overrides, profiles)),
  ];
  return [
    ...profileRequests.map((request) => ({ ...request, isUnlocked: true })),
    ...toRequests(config.listFetchedDeps(), rootOverrides, DEFAULT_PROFILE),
    ...owners.flatMap(({ app, overrides }) => toRequests(app.ownDeps, overrides, DEFAULT_PROFILE)),
    ...toRequests(
      lock.filter((entry) => entry.level === 0),
      rootOverrides,
      DEFAULT_PROFILE,
    ),
  ];
}

function toRequests(
  deps: readonly Dep[],
  overrides: readonly Override[],
  profiles: readonly string[],
): Request[] {
  return deps.map((dep) => ({ dep, overrides, profiles }));
}
