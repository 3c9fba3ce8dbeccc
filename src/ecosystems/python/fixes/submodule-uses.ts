// Loading `shop.tax` makes it an attribute of `shop`. Code that only has `import shop` may rely on another file for that.
import { baseName, parentFolder } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { PythonProject, ScannedFile } from '../project.js';

/** Tells whether a file reaches this module through its package, though neither of them imports it. */
export function isUsedWithoutImport(
  project: PythonProject,
  units: ReadonlyMap<string, Unit>,
  module: Unit,
): boolean {
  const modulePath = module.path.replace(/(?:\/__init__)?\.py$/, '');
  const packageFolder = parentFolder(modulePath);
  const importsModule = (file: ScannedFile | undefined): boolean =>
    units.get(file?.name ?? '')?.edges.some(({ kind, to }) => kind === 'load' && to === module.name) ?? false;
  if (importsModule(project.filesByPath.get(`${packageFolder}/__init__.py`))) return false;
  return project.files.some((file) => {
    if (importsModule(file) || file.path === module.path || file.path.startsWith(`${modulePath}/`))
      return false;
    return listLocalNames(file, baseName(packageFolder)).some((local) =>
      project.context.snapshot.read(file.path)?.includes(`${local}.${baseName(modulePath)}.`),
    );
  });
}

/** Lists the names by which a file can write a package. */
function listLocalNames(file: ScannedFile, packageName: string): string[] {
  return file.imports
    .flatMap(({ clauses }) => clauses)
    .flatMap(({ parts, names, alias }) => {
      if (names) return names.flatMap((one) => (one.name === packageName ? [one.alias ?? one.name] : []));
      return parts.includes(packageName) ? [alias ?? packageName] : [];
    });
}
