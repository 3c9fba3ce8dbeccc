import type { ProjectGraph } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { crawl } from './crawl.js';
import { readPackages } from './packages.js';
import { readProjectManifest } from './project-manifest.js';
import { findRoots } from './roots.js';
import { Sources } from './sources.js';

export async function readElm(context: ProjectContext): Promise<ProjectGraph> {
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
