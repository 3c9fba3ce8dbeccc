import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ECOSYSTEMS } from '../ecosystems/list.js';

/** Loads the code that a plan of this folder will probably need. Call it while waiting for git. */
export async function preloadEcosystems(folder: string, requested: readonly string[] = []): Promise<void> {
  for (const { name, preload } of ECOSYSTEMS) {
    if (!preload) continue;
    const isLikely =
      requested.length > 0
        ? requested.includes(name)
        : preload.manifests.some((manifest) => existsSync(join(folder, manifest)));
    // If the plan does need this code, it meets the same error and reports it.
    if (isLikely) await preload.load().catch(() => undefined);
  }
}
