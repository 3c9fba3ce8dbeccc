import type { Link, Linker } from '../npm/links.js';
import { entriesAt, type Manifest } from '../npm/manifest.js';

export const DEPENDENCY_FIELDS = [
  'dependencies',
  'optionalDependencies',
  'devDependencies',
  'peerDependencies',
] as const;
export type DependencyField = (typeof DEPENDENCY_FIELDS)[number];

export interface Dependency {
  readonly field: DependencyField;
  readonly key: string;
  readonly link: Link;
}

/** Lists every dependency of a manifest. A peer dependency that another field repeats is listed only for that field. */
export function listDependencies(manifest: Manifest, linker: Linker): Dependency[] {
  const dependencies: Dependency[] = [];
  const keys = new Set<string>();
  for (const field of DEPENDENCY_FIELDS) {
    for (const [key, written] of entriesAt(manifest.fields, field)) {
      if (typeof written !== 'string' || (field === 'peerDependencies' && keys.has(key))) continue;
      keys.add(key);
      dependencies.push({ field, key, link: linker.resolveLink(manifest, key, written) });
    }
  }
  return dependencies;
}
