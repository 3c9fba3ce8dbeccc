import { isInside } from '../../common/paths.js';
import type { Entry } from '../shared/ecosystem.js';
import type { Names } from './resolve/names.js';
import type { Recipe } from './tree/tree.js';

/** The name that an entry means: itself, or that of the package or subpackage whose folder or file it is. */
export function nameOfEntry(
  { text, path }: Entry,
  recipes: readonly Recipe[],
  names: Names,
): string | undefined {
  if (names.defined.has(text) || names.excluded.has(text)) return text;
  const recipe = recipes.find(({ folder }) => isInside(folder, path));
  if (!recipe || path === recipe.folder || path === recipe.path) return recipe?.name;
  return [...recipe.subpackages, ...recipe.excludedSubpackages].find((script) => script.path === path)?.name;
}
