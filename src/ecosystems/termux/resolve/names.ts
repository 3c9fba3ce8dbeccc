import { relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Item } from '../tree/dependency-list.js';
import type { Recipe, Subpackage } from '../tree/tree.js';

/** A unit, or a metapackage, which stands for its items. */
export interface Definition {
  readonly name: string;
  readonly recipe: Recipe;
  /** Set for a subpackage that is a unit of its own. */
  readonly subpackage?: Subpackage;
  readonly isUnit: boolean;
  readonly items: readonly Item[];
  /** The files that its items come from. */
  readonly scripts: readonly (Recipe | Subpackage)[];
}

export interface Names {
  /** A name that only stands for its package, as `-static` does, leads to that package's definition. */
  readonly defined: ReadonlyMap<string, Definition>;
  /** Not built for the architecture. */
  readonly excluded: ReadonlySet<string>;
  readonly problems: readonly Problem[];
}

/** `isBuilt` tells the packages that are compiled from source from those that are downloaded. */
export function defineNames(
  recipes: readonly Recipe[],
  root: string,
  isBuilt: (recipe: Recipe) => boolean,
): Names {
  const defined = new Map<string, Definition>();
  const places = new Map<string, string>();
  const problems: Problem[] = [];
  const define = (name: string, path: string, definition: Definition): boolean => {
    const first = places.get(name);
    if (first !== undefined) problems.push(definedTwice(name, relativePath(root, first), path));
    else {
      places.set(name, path);
      defined.set(name, definition);
    }
    return first === undefined;
  };

  const packages = recipes
    .filter((recipe) => !recipe.isExcluded)
    .map((recipe) => (isBuilt(recipe) ? builtPackage(recipe) : downloadedPackage(recipe)))
    .filter((definition) => define(definition.name, definition.recipe.path, definition));
  for (const parent of packages) {
    const { recipe } = parent;
    for (const subpackage of recipe.subpackages) {
      define(
        subpackage.name,
        subpackage.path,
        isBuilt(recipe) ? parent : downloadedSubpackage(recipe, subpackage),
      );
    }
  }
  for (const parent of packages) {
    const name = `${parent.name}-static`;
    const isSubpackage = places.has(name) && places.get(name) !== defined.get(name)?.recipe.path;
    if (parent.recipe.hasStaticSplit && !isSubpackage) define(name, parent.recipe.path, parent);
  }
  return { defined, excluded: excludedNames(recipes), problems };
}

function builtPackage(recipe: Recipe): Definition {
  const scripts = [recipe, ...recipe.subpackages];
  const merged = recipe.depends.concat(
    recipe.buildDepends,
    recipe.subpackages.flatMap((subpackage) => subpackage.depends),
  );
  return {
    name: recipe.name,
    recipe,
    isUnit: !recipe.isMetapackage,
    items: withoutAnti(merged, recipe),
    scripts,
  };
}

function downloadedPackage(recipe: Recipe): Definition {
  const items = withoutAnti(recipe.depends, recipe);
  return { name: recipe.name, recipe, isUnit: !recipe.isMetapackage, items, scripts: [recipe] };
}

function downloadedSubpackage(recipe: Recipe, subpackage: Subpackage): Definition {
  const items = subpackage.depends.concat(itemsFromParent(recipe, subpackage));
  return { name: subpackage.name, recipe, subpackage, isUnit: true, items, scripts: [subpackage] };
}

function itemsFromParent(recipe: Recipe, subpackage: Subpackage): readonly Item[] {
  const { name, path, dependOnParent, dependOnParentLine: line } = subpackage;
  if (dependOnParent === 'deps') return withoutAnti(recipe.depends, recipe);
  const needsParent =
    dependOnParent === ''
      ? !recipe.depends.some((item) => item.some((option) => option.name === name))
      : dependOnParent === 'true' || dependOnParent === 'unversioned';
  return needsParent ? [[{ name: recipe.name, path, line }]] : [];
}

function withoutAnti(items: readonly Item[], { antiDepends }: Recipe): readonly Item[] {
  if (antiDepends.length === 0) return items;
  const removed = new Set(antiDepends.flat().map(({ name }) => name));
  return items.map((item) => item.filter(({ name }) => !removed.has(name))).filter((item) => item.length > 0);
}

function excludedNames(recipes: readonly Recipe[]): Set<string> {
  const names = new Set<string>();
  for (const recipe of recipes) {
    for (const { name } of recipe.excludedSubpackages) names.add(name);
    if (!recipe.isExcluded) continue;
    for (const { name } of [recipe, ...recipe.subpackages]) names.add(name);
    if (recipe.hasStaticSplit) names.add(`${recipe.name}-static`);
  }
  return names;
}

function definedTwice(name: string, first: string, path: string): Problem {
  const message = `The name ${name} is defined both here and by ${first}, which the plan uses. Rename or remove one.`;
  return { severity: 'error', code: 'duplicate-package', message, path, line: 1 };
}
