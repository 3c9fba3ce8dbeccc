// Works out what each name in a Termux dependency list refers to: a package, a subpackage or a metapackage.
import { relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Dependency } from '../tree/dependency-list.js';
import type { SourcePackage, Subpackage } from '../tree/tree.js';

/** What a name means: a unit, or a metapackage, which only stands for its dependencies. */
export interface Definition {
  readonly name: string;
  readonly sourcePackage: SourcePackage;
  /** This is set for a subpackage that is a unit of its own. */
  readonly subpackage?: Subpackage;
  readonly isUnit: boolean;
  readonly dependencies: readonly Dependency[];
  /** The files that its dependencies come from. */
  readonly scripts: readonly (SourcePackage | Subpackage)[];
}

export interface Names {
  /** A name that only stands for its package, as `-static` does, leads to that package's definition. */
  readonly defined: ReadonlyMap<string, Definition>;
  /** The names that are not built for the architecture. */
  readonly excluded: ReadonlySet<string>;
  readonly problems: readonly Problem[];
}

/** `isBuilt` says whether a package is compiled from source. The others are downloaded. */
export function defineNames(
  sourcePackages: readonly SourcePackage[],
  root: string,
  isBuilt: (sourcePackage: SourcePackage) => boolean,
): Names {
  const defined = new Map<string, Definition>();
  const definingPaths = new Map<string, string>();
  const problems: Problem[] = [];
  const define = (name: string, path: string, definition: Definition): void => {
    const earlierPath = definingPaths.get(name);
    if (earlierPath === undefined) {
      definingPaths.set(name, path);
      defined.set(name, definition);
    } else {
      problems.push(describeDuplicateName(name, relativePath(root, earlierPath), path));
    }
  };

  const packages: Definition[] = [];
  for (const sourcePackage of sourcePackages) {
    if (sourcePackage.isExcluded) continue;
    const definition = isBuilt(sourcePackage)
      ? defineBuiltPackage(sourcePackage)
      : defineDownloadedPackage(sourcePackage);
    if (!defined.has(definition.name)) packages.push(definition);
    define(definition.name, sourcePackage.path, definition);
  }
  for (const parent of packages) {
    const { sourcePackage } = parent;
    for (const subpackage of sourcePackage.subpackages) {
      define(
        subpackage.name,
        subpackage.path,
        isBuilt(sourcePackage) ? parent : defineDownloadedSubpackage(sourcePackage, subpackage),
      );
    }
  }
  // Termux splits a package's static libraries off as NAME-static, unless a subpackage has that name already.
  for (const parent of packages) {
    const name = `${parent.name}-static`;
    const isSubpackage =
      definingPaths.has(name) && definingPaths.get(name) !== defined.get(name)?.sourcePackage.path;
    if (parent.sourcePackage.hasStaticSplit && !isSubpackage) define(name, parent.sourcePackage.path, parent);
  }
  return { defined, excluded: listExcludedNames(sourcePackages), problems };
}

function defineBuiltPackage(sourcePackage: SourcePackage): Definition {
  const scripts = [sourcePackage, ...sourcePackage.subpackages];
  const merged = sourcePackage.depends.concat(
    sourcePackage.buildDepends,
    sourcePackage.subpackages.flatMap((subpackage) => subpackage.depends),
  );
  return {
    name: sourcePackage.name,
    sourcePackage,
    isUnit: !sourcePackage.isMetapackage,
    dependencies: removeAntiDepends(merged, sourcePackage),
    scripts,
  };
}

function defineDownloadedPackage(sourcePackage: SourcePackage): Definition {
  const dependencies = removeAntiDepends(sourcePackage.depends, sourcePackage);
  return {
    name: sourcePackage.name,
    sourcePackage,
    isUnit: !sourcePackage.isMetapackage,
    dependencies,
    scripts: [sourcePackage],
  };
}

function defineDownloadedSubpackage(sourcePackage: SourcePackage, subpackage: Subpackage): Definition {
  const dependencies = subpackage.depends.concat(findParentDependencies(sourcePackage, subpackage));
  return {
    name: subpackage.name,
    sourcePackage,
    subpackage,
    isUnit: true,
    dependencies,
    scripts: [subpackage],
  };
}

function findParentDependencies(sourcePackage: SourcePackage, subpackage: Subpackage): readonly Dependency[] {
  const { name, path, dependOnParent, dependOnParentLine: line } = subpackage;
  if (dependOnParent === 'deps') return removeAntiDepends(sourcePackage.depends, sourcePackage);
  const needsParent =
    dependOnParent === ''
      ? !sourcePackage.depends.some((dependency) => dependency.some((option) => option.name === name))
      : dependOnParent === 'true' || dependOnParent === 'unversioned';
  return needsParent ? [[{ name: sourcePackage.name, path, line }]] : [];
}

function removeAntiDepends(
  dependencies: readonly Dependency[],
  { antiDepends }: SourcePackage,
): readonly Dependency[] {
  if (antiDepends.length === 0) return dependencies;
  const removed = new Set(antiDepends.flat().map(({ name }) => name));
  return dependencies
    .map((dependency) => dependency.filter(({ name }) => !removed.has(name)))
    .filter((dependency) => dependency.length > 0);
}

function listExcludedNames(sourcePackages: readonly SourcePackage[]): Set<string> {
  const names = new Set<string>();
  for (const sourcePackage of sourcePackages) {
    for (const { name } of sourcePackage.excludedSubpackages) names.add(name);
    if (!sourcePackage.isExcluded) continue;
    for (const { name } of [sourcePackage, ...sourcePackage.subpackages]) names.add(name);
    if (sourcePackage.hasStaticSplit) names.add(`${sourcePackage.name}-static`);
  }
  return names;
}

function describeDuplicateName(name: string, earlierPath: string, path: string): Problem {
  const message = `The name ${name} is defined both here and by ${earlierPath}, which the plan uses. Rename or remove one.`;
  return { severity: 'error', code: 'duplicate-package', message, path, line: 1 };
}
