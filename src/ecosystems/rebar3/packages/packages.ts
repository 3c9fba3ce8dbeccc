import type { Host } from '../../../common/host.js';
import type { Dep } from '../project/deps.js';
import { applyOverrides, type Override } from '../project/overrides.js';
import type { Project } from '../project/project.js';
import type { Mention } from '../project/reference.js';
import { HexCache, hexCacheFolder } from './hex-cache.js';
import { type FoundPackage, findPackage } from './package-finder.js';

export interface Package {
  readonly name: string;
  /** The mention whose source won. */
  readonly dep: Dep;
  /** Nothing when it is nowhere on this machine. */
  readonly found: FoundPackage | undefined;
  readonly edges: readonly Mention[];
}

interface Request {
  readonly dep: Dep;
  /** Those of the configs through which it was reached, the nearest first. */
  readonly overrides: readonly Override[];
  /** Whose build folders can hold it. */
  readonly profiles: readonly string[];
  /** Named by the chosen profile, which the lock does not bind. */
  readonly isUnlocked?: boolean;
}

const DEFAULT_PROFILE = ['default'];

/** Every package that the project needs, breadth first. The first source met for a name wins. */
export function gatherPackages(project: Project, host: Host): Package[] {
  const cache = new HexCache(hexCacheFolder(host.env));
  const locked = new Map(project.lock.map((entry) => [entry.to, entry]));
  const packages = new Map<string, Package>();

  const follow = (queue: Request[]): void => {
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
  follow(directRequests(project));
  // What an absent package needs is unknown, but it is somewhere in the lock.
  if ([...packages.values()].some(({ found }) => !found))
    follow(requests(project.lock, project.config.overrides(), DEFAULT_PROFILE));
  return [...packages.values()];
}

/** The profile's deps come first, because they take the place of default ones of the same name. */
export function directRequests({ config, apps, lock, profile }: Project): Request[] {
  const ofRoot = config.overrides();
  const owners = [...apps.values()].map((app) => ({
    app,
    overrides: [...app.config.overrides(), ...ofRoot],
  }));
  const profiles = profile === undefined ? DEFAULT_PROFILE : [profile, ...DEFAULT_PROFILE];
  const ofProfile = [
    ...requests(config.profileDeps() ?? [], ofRoot, profiles),
    ...owners.flatMap(({ app, overrides }) => requests(app.profileDeps, overrides, profiles)),
  ];
  return [
    ...ofProfile.map((request) => ({ ...request, isUnlocked: true })),
    ...requests(config.fetchedDeps(), ofRoot, DEFAULT_PROFILE),
    ...owners.flatMap(({ app, overrides }) => requests(app.ownDeps, overrides, DEFAULT_PROFILE)),
    ...requests(
      lock.filter((entry) => entry.level === 0),
      ofRoot,
      DEFAULT_PROFILE,
    ),
  ];
}

function requests(
  deps: readonly Dep[],
  overrides: readonly Override[],
  profiles: readonly string[],
): Request[] {
  return deps.map((dep) => ({ dep, overrides, profiles }));
}
