import type { ProjectGraph } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { readProjectManifest } from './manifest/project-manifest.js';
import { crawl } from './modules/crawl.js';
import { findRoots } from './modules/roots.js';
import { readPackages } from './packages/packages.js';
import { Sources } from './source/sources.js';

export async function readGraph(context: ProjectContext): Promise<ProjectGraph> {
  const manifest = readProjectManifest(context);
  const sources = new Sources(manifest, context);
  const { roots, usedEntries, problems } = findRoots(manifest, sources, context);
  if (context.entries.length > 0 && usedEntries.length === 0) return { units: [], problems: [] };
  const packages = await readPackages(manifest, context);
  const crawled = crawl(roots, { manifest, sources, packages }, context);
  return {
    ...crawled,
    roots: roots.map((root) => root.name),
    usedEntries,
    sourceFolders: sources.folders,
    inputs: [manifest.path],
    packages: packages.order,
    problems: [...sources.problems, ...problems, ...packages.problems, ...crawled.problems],
  };
}
