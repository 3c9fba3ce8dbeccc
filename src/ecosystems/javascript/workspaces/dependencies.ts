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

/** Every entry of a manifest. A peer that another field repeats is judged by that entry, and left out here. */
export function dependenciesOf(manifest: Manifest, linker: Linker): Dependency[] {
  const dependencies: Dependency[] = [];
  const keys = new Set<string>();
  for (const field of DEPENDENCY_FIELDS) {
    for (const [key, written] of entriesAt(manifest.fields, field)) {
      if (typeof written !== 'string' || (field === 'peerDependencies' && keys.has(key))) continue;
      keys.add(key);
      dependencies.push({ field, key, link: linker.linkOf(manifest, key, written) });
    }
  }
  return dependencies;
}
