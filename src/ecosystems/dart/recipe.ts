import { relativePath } from '../../common/paths.js';
import type { Recipe } from '../../model/recipe.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import type { PackageGroup } from './pub/packages.js';
import { readProject } from './pub/project.js';
import { isWorkspaceMember } from './pub/pubspec.js';

/** There is no build command: no Dart tool builds one module, and checking only its primary source would miss errors. */
export function createRecipe(context: ProjectContext): Recipe {
  const { hasFlutter, groups, root } = readProject(context);
  const commands = groups.map((group) => {
    const command = chooseInstallCommand(group, hasFlutter);
    return group.root === root
      ? command
      : `(cd ${quoteFolder(relativePath(root, group.root))} && ${command})`;
  });
  return {
    tools: [{ uses: hasFlutter ? 'subosito/flutter-action@v2' : 'dart-lang/setup-dart@v1' }],
    install: commands.join(' && '),
  };
}

function chooseInstallCommand({ root, melos, byFolder }: PackageGroup, hasFlutter: boolean): string {
  const pubGet = hasFlutter ? 'flutter pub get' : 'dart pub get';
  if (melos === undefined || [...byFolder.values()].some(isWorkspaceMember)) return pubGet;
  // From version 3 on, melos is a dev dependency of the root package.
  if (byFolder.has(root)) return `${pubGet} && dart run melos bootstrap`;
  return "dart pub global activate melos '<3.0.0' && dart pub global run melos bootstrap";
}

/** Quotes for a POSIX shell. The quotes after a `$` keep GitHub from reading an expression in the name. */
function quoteFolder(folder: string): string {
  return `'./${folder.replaceAll("'", "'\\''").replaceAll('$', () => "$''")}'`;
}
