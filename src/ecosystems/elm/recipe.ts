import { relativePath } from '../../common/paths.js';
import type { Recipe } from '../../model/recipe.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { readProjectManifest } from './manifest/project-manifest.js';

const PACKAGES_COMPILER = '0.19.1';

export function createRecipe(context: ProjectContext): Recipe {
  const { folder } = context;
  const manifest = readProjectManifest(context);
  // An application compiles only with the very version that it names, which npm spells with a suffix: 0.19.1-6.
  const version = manifest.type === 'application' ? manifest.elmVersion : PACKAGES_COMPILER;
  return {
    tools: [{ run: `npm install --global 'elm@>=${version}-0 <${version}'` }],
    buildTogether: (units) => [
      {
        folder,
        // Elm knows this name on Windows too.
        command: ['elm', 'make', '--output=/dev/null'],
        operands: units.map(({ path }) => `./${relativePath(folder, path)}`),
      },
    ],
  };
}
