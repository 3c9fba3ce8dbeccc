import { leavesRoot } from '../../../../common/paths.js';
import { isRelative, splitPackageName, stripBundlerSyntax } from '../packages/specifiers.js';

/** Returns the warning for an import that leads nowhere. `path` is the missing file, if that is known. */
export function describeUnresolved(specifier: string, path: string | undefined, isPackage: boolean): string {
  const [prefix] = stripBundlerSyntax(specifier).split('/', 1);
  const setAlias = `set the option js.alias=${prefix || '/'}=FOLDER`;
  if (path !== undefined && leavesRoot(path)) {
    return `"${specifier}" leads outside the repository, so it was not followed. Move its target inside.`;
  }
  if (isRelative(stripBundlerSyntax(specifier))) {
    return `"${specifier}" names no file. Correct the path. If the file is generated, list it in .gitignore.`;
  }
  const others = specifier.includes('/') ? ` Other imports that start with "${prefix}/" are not listed.` : '';
  if (path !== undefined) {
    return `"${specifier}" leads to "${path}", which does not exist. Correct the import, or ${setAlias}.${others}`;
  }
  if (isPackage) {
    const [name] = splitPackageName(stripBundlerSyntax(specifier));
    return `"${specifier}" is not a declared dependency. Add "${name}" to package.json, or if it is an alias, ${setAlias}.${others}`;
  }
  return `"${specifier}" matches no file, known alias or declared dependency, so it is missing from the graph. If it is an alias, ${setAlias}. If it is a package, add it to package.json.${others}`;
}

export function describeUnbuiltPackage(specifier: string): string {
  const [name] = splitPackageName(specifier);
  return `"${specifier}" is in a package of this repository, but its source was not found, so it is missing from the graph. Correct the import, or set the option js.alias=${name}=FOLDER to the package's sources.`;
}
