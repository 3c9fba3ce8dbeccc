import { relativePath } from '../../common/paths.js';
import type { Recipe } from '../../model/recipe.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import type { PackageGroup } from './pub/packages.js';
import { readProject } from './pub/project.js';
import { isWorkspaceMember } from './pub/pubspec.js';

/** No Dart tool compiles one module, so a job has the analyzer look for compile errors in every source of its modules. */
export function createRecipe(context: ProjectContext): Recipe {
  const { hasFlutter, groups, root } = readProject(context);
  return {
    tools: [{ uses: hasFlutter ? 'subosito/flutter-action@v2' : 'dart-lang/setup-dart@v1' }],
    install: groups.flatMap((group) =>
      listInstallCommands(group, hasFlutter).map((command) => ({ folder: group.root, command })),
    ),
    buildTogether: (units) => [
      {
        folder: root,
        command: ['dart', 'analyze', '--no-fatal-warnings'],
        operands: units.flatMap(({ sources }) => sources.map((path) => `./${relativePath(root, path)}`)),
      },
    ],
  };
}

function listInstallCommands({ root, melos, byFolder }: PackageGroup, hasFlutter: boolean): string[][] {
  const pubGet = [hasFlutter ? 'flutter' : 'dart', 'pub', 'get'];
  if (melos === undefined || [...byFolder.values()].some(isWorkspaceMember)) return [pubGet];
  // From version 3 on, melos is a dev dependency of the root package.
  if (byFolder.has(root)) return [pubGet, ['dart', 'run', 'melos', 'bootstrap']];
  return [
    ['dart', 'pub', 'global', 'activate', 'melos', '<3.0.0'],
    ['dart', 'pub', 'global', 'run', 'melos', 'bootstrap'],
  ];
}
