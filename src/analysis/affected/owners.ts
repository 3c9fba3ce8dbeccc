import { addTo } from '../../common/collections.js';
import { foldersUpFrom, isInside } from '../../common/paths.js';
import type { Unit } from '../../model/graph.js';

export interface Claim {
  readonly unit: string;
  readonly kind: 'source' | 'input';
}

/**
 * For each of `paths` that has any, the units that own or read it. A unit at the project's root does not own by
 * its folder, for what lies loose there, such as a shared script, may serve every unit.
 */
export function claimsOn(
  paths: ReadonlySet<string>,
  units: Iterable<Unit>,
  projectFolder: string,
): Map<string, Claim[]> {
  const claims = new Map<string, Claim[]>();
  const byFolder = new Map<string, string[]>();
  const claim = (path: string, unit: string, kind: Claim['kind']): void => {
    if (paths.has(path)) addTo(claims, path, { unit, kind });
  };
  for (const { name, path, sources, inputs, folder } of units) {
    claim(path, name, 'source');
    for (const source of sources) claim(source, name, 'source');
    for (const input of inputs ?? []) claim(input, name, 'input');
    if (folder !== undefined && folder !== projectFolder) addTo(byFolder, folder, name);
  }
  for (const path of byFolder.size > 0 ? paths : []) {
    const deepest = foldersUpFrom(path).find((folder) => byFolder.has(folder));
    for (const unit of deepest === undefined ? [] : (byFolder.get(deepest) ?? []))
      claim(path, unit, 'source');
  }
  return claims;
}

/** The units with a file in `folder`: a submodule or a link, which git reports as one changed path. */
export function unitsReading(folder: string, units: Iterable<Unit>): string[] {
  return [...units]
    .filter(({ path, sources, inputs }) =>
      [path, ...sources, ...(inputs ?? [])].some((file) => isInside(folder, file)),
    )
    .map((unit) => unit.name);
}
