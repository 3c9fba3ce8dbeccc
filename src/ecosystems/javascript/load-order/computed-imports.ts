// A file that no import names may still be loaded by a computed one, such as import(`./pages/${name}`). It is then no
// entry point, because the rest of the program has loaded before it.
import { isInside, joinPath, parentFolder } from '../../../common/paths.js';
import { isComponent } from '../modules/file-kinds.js';
import { isRelative } from '../modules/packages/specifiers.js';
import { findDeclaredEntryPoints, findGivenEntryPoints, isTestFile } from './entry-points.js';
import type { PlannedModules } from './module-graph.js';

/** Each of these captures the fixed start of a specifier. */
const COMPUTED_IMPORTS = [
  /\b(?:import|require)\s*\(\s*(?:\/\*[^*]{0,200}\*\/\s*){0,5}(?:`([^`$]{1,200})\$\{|['"]([^'"]{1,200})['"]\s*\+)/g,
  /\bimport\.meta\.glob\w{0,9}(?:<[^()]{1,200}>)?\(\s*\[?\s*['"`]([^'"`*{]{1,200})[*{]/g,
];
const CONTEXT_IMPORT = /\brequire\.context\(\s*['"`]([^'"`]{1,200})['"`]/g;

/** Returns a test for the files that nothing imports by name and that are still loaded late. It reads every module. */
export function createLateLoadTest(modules: PlannedModules): (name: string) => boolean {
  const certain = new Set([...findGivenEntryPoints(modules), ...findDeclaredEntryPoints(modules)]);
  const covers = [...modules.units.values()]
    .filter(({ name }) => !isTestFile(name))
    .flatMap(({ path }) =>
      listComputedFolders(modules.context.snapshot.read(path) ?? '').map((folder) =>
        createFolderTest(path, folder),
      ),
    );
  return (name: string): boolean => {
    const path = modules.units.get(name)?.path ?? name;
    // A framework finds its pages and layouts by itself, and loads them once it has started.
    return !certain.has(name) && (isComponent(path) || covers.some((isCovered) => isCovered(path)));
  };
}

function listComputedFolders(text: string): string[] {
  const starts = COMPUTED_IMPORTS.flatMap((pattern) => [...text.matchAll(pattern)]);
  const contexts = [...text.matchAll(CONTEXT_IMPORT)].map((match) => match[1] as string);
  return [...starts.map((match) => parentFolder(match[1] ?? match[2] ?? '')), ...contexts];
}

function createFolderTest(importer: string, folder: string): (path: string) => boolean {
  if (isRelative(folder)) {
    const target = joinPath(parentFolder(importer), folder);
    return (path) => path !== importer && isInside(target, path);
  }
  // The first name is an alias or the site's root, so only the names after it are compared.
  const slash = folder.indexOf('/');
  return (path) => slash !== -1 && `/${path}`.includes(`${folder.slice(slash)}/`);
}
