// Chooses a version of each package that an Elm project uses, and loads its elm.json.
import { join } from 'node:path';
import { addTo } from '../../../common/collections.js';
import { buildGraph, namesOf } from '../../../graph/digraph.js';
import { findCycles } from '../../../graph/groups.js';
import { sortTopologically } from '../../../graph/order.js';
import type { ExternalPackage, Problem } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Dependencies, Manifest } from '../manifest/manifest.js';
import { isVersion } from '../manifest/versions.js';
import { Catalogue } from './catalogue.js';
import { type CachedPackage, ElmHome } from './home.js';
import { solve } from './solve.js';

const PARALLEL_DOWNLOADS = 8;

export interface Packages {
  readonly order: readonly ExternalPackage[];
  /** For each module, the direct dependencies that expose it. */
  readonly providers: ReadonlyMap<string, readonly string[]>;
  /** The same for indirect dependencies, which cannot be imported. */
  readonly indirectProviders: ReadonlyMap<string, readonly string[]>;
  /** Every direct dependency's manifest was read, so an import that nothing provides is really missing. */
  readonly areDirectManifestsKnown: boolean;
  readonly problems: readonly Problem[];
}

export async function readPackages(manifest: Manifest, { host, offline }: ProjectContext): Promise<Packages> {
  const compiler = manifest.type === 'application' ? manifest.elmVersion : undefined;
  const catalogue = new Catalogue(new ElmHome(host.env, compiler), host, offline);
  const versions = await chooseVersions(manifest, catalogue);
  const found = await loadManifests(versions, catalogue);
  const missing = [...versions.keys()].filter((name) => !found.has(name));
  if (missing[0] !== undefined) await catalogue.warnOfMissingManifest(missing[0]);

  const providers = new Map<string, string[]>();
  const indirectProviders = new Map<string, string[]>();
  const dependencies = new Map<string, string[]>();
  for (const name of versions.keys()) {
    const published = found.get(name)?.manifest;
    dependencies.set(
      name,
      [...(published?.direct.keys() ?? [])].filter((dependency) => versions.has(dependency)),
    );
    for (const module of new Set(published?.exposed)) {
      addTo(manifest.direct.has(name) ? providers : indirectProviders, module, name);
    }
  }
  const graph = buildGraph(dependencies);
  const { order, stuck } = sortTopologically(graph.next);
  const describe = (name: string): ExternalPackage => {
    const version = versions.get(name) as string;
    const folder =
      found.get(name)?.folder ?? (compiler && join(catalogue.home.packageFolder(compiler, name), version));
    return { name, version, path: folder ? join(folder, 'src') : '', deps: dependencies.get(name) ?? [] };
  };
  return {
    order: namesOf(graph, [...order, ...stuck]).map(describe),
    providers,
    indirectProviders,
    areDirectManifestsKnown: missing.every((name) => !manifest.direct.has(name)),
    problems: findCycles(graph.next).map((members) => ({
      severity: 'error',
      code: 'package-cycle',
      message: `These packages depend on each other: ${namesOf(graph, members).join(', ')}. Choose other versions.`,
      path: manifest.path,
      line: manifest.lineOf(['dependencies']),
    })),
  };
}

async function chooseVersions(manifest: Manifest, catalogue: Catalogue): Promise<Dependencies> {
  if (manifest.type === 'application') return new Map([...manifest.direct, ...manifest.indirect]);
  const solution = await solve(manifest.direct, catalogue);
  if (solution) return solution;
  // An incomplete cache may allow no solution. Then the cached versions are used, and a range stands in for each other one.
  const partial = new Map<string, string>();
  for (const [name, range] of manifest.direct)
    partial.set(name, (await catalogue.listCandidates(name, [range]))[0] ?? range);
  return partial;
}

async function loadManifests(
  versions: Dependencies,
  catalogue: Catalogue,
): Promise<Map<string, CachedPackage>> {
  const found = new Map<string, CachedPackage>();
  // The workers share one iterator, so each package is loaded once.
  const queue = versions.entries();
  const runWorker = async (): Promise<void> => {
    for (const [name, version] of queue) {
      const cached = isVersion(version) ? await catalogue.get(name, version) : undefined;
      if (cached) found.set(name, cached);
    }
  };
  await Promise.all(Array.from({ length: PARALLEL_DOWNLOADS }, runWorker));
  return found;
}
