import { baseName, childPath, parentFolder } from '../../common/paths.js';
import type { Recipe } from '../../model/recipe.js';
import type { ProjectContext } from '../shared/ecosystem.js';

const SCRIPTS = ['scripts/run-docker.sh', 'build-package.sh'];

/** Builds in the tree's own container. `-I` downloads the dependencies that are published, and builds the rest. */
export function createRecipe({ snapshot, folder, options }: ProjectContext): Recipe {
  if (!SCRIPTS.every((script) => snapshot.isFile(childPath(folder, script)))) return { tools: [] };
  const build = ['bash', './scripts/run-docker.sh', './build-package.sh', '-I', '-a', options.arch as string];
  return {
    tools: [],
    buildTogether(units) {
      // A package is named by its folder, because a subpackage is built with its parent.
      const names = new Set(units.map((unit) => baseName(unit.folder ?? parentFolder(unit.path))));
      return [{ folder, command: build, operands: [...names] }];
    },
  };
}
