import { isRecord } from '../../../../common/collections.js';
import { isInside, joinPath } from '../../../../common/paths.js';
import type { Manifest } from '../../npm/manifest.js';

// biome-ignore format: a word list
const ENTRY_FIELDS = [
  'exports', 'imports', 'main', 'module', 'browser', 'bin', 'types', 'typings', 'typesVersions', 'react-native',
  'svelte', 'style', 'sass', 'tsconfig', 'unpkg', 'jsdelivr', 'generators', 'executors', 'schematics', 'builders',
];

/** Returns the paths through which other packages load this one. A `*` in a path stands for any text. */
export function listEntryPoints({ folder, fields }: Manifest): string[] {
  const written = ENTRY_FIELDS.flatMap((field) => {
    const texts = listTexts(fields[field]);
    // A target of `imports` that is not relative is the name of another package.
    return field === 'imports' ? texts.filter((text) => text.startsWith('./')) : texts;
  });
  const paths = written.map((text) => joinPath(folder, text.endsWith('/') ? `${text}*` : text));
  return [...new Set(paths)].filter((path) => isInside(folder, path));
}

/** Returns every text in a JSON value, at any depth. */
export function listTexts(value: unknown): string[] {
  const texts: string[] = [];
  const pending = [value];
  for (const item of pending) {
    if (typeof item === 'string') texts.push(item);
    else if (Array.isArray(item) || isRecord(item)) pending.push(...Object.values(item));
  }
  return texts;
}
