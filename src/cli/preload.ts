import { existsSync } from 'node:fs';
import { join } from 'node:path';

interface Preload {
  readonly ecosystem: string;
  /** When one of these files is in the folder, the ecosystem is likely to be planned. */
  readonly manifests: readonly string[];
  load(): Promise<unknown>;
}

const PRELOADS: readonly Preload[] = [
  {
    ecosystem: 'js',
    manifests: ['package.json'],
    async load() {
      await import('../ecosystems/javascript/modules/graph.js');
      (await import('../ecosystems/javascript/parser/parser.js')).getParser();
    },
  },
  {
    ecosystem: 'python',
    manifests: ['pyproject.toml', 'setup.py'],
    load: () => import('../ecosystems/python/graph.js'),
  },
  { ecosystem: 'cargo', manifests: ['Cargo.toml'], load: () => import('../ecosystems/cargo/graph.js') },
  { ecosystem: 'go', manifests: ['go.mod'], load: () => import('../ecosystems/go/graph.js') },
];

/** Loads the code that a plan of this folder will probably need. Call it while waiting for git. */
export async function preloadEcosystems(folder: string, requested: readonly string[] = []): Promise<void> {
  for (const { ecosystem, manifests, load } of PRELOADS) {
    const isLikely =
      requested.length > 0
        ? requested.includes(ecosystem)
        : manifests.some((name) => existsSync(join(folder, name)));
    // If the plan does need this code, it meets the same error and reports it.
    if (isLikely) await load().catch(() => undefined);
  }
}
