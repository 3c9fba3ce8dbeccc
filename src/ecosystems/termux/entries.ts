import { isInside } from '../../common/paths.js';
import type { Entry } from '../shared/ecosystem.js';
import type { Names } from './resolve/names.js';
import type { SourcePackage } from './tree/tree.js';

/** Returns the package name that an entry means. An entry is a name, or a package's folder or script. */
export function resolveEntry(
  { text, path }: Entry,
  sourcePackages: readonly SourcePackage[],
  names: Names,
): string | undefined {
  if (names.defined.has(text) || names.excluded.has(text)) return text;
  const sourcePackage = sourcePackages.find(({ folder }) => isInside(folder, path));
  if (!sourcePackage || path === sourcePackage.folder || path === sourcePackage.path)
    return sourcePackage?.name;
  return [...sourcePackage.subpackages, ...sourcePackage.excludedSubpackages].find(
    (script) => script.path === path,
  )?.name;
}
