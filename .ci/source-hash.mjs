import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Lists the files at any depth, sorted, with `/` between names. */
export function listFiles(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
}

/** Hashes the names and contents of files and folders, given relative to the project's root. */
export function hashSources(paths) {
  const hash = createHash('sha256');
  for (const path of paths) {
    const isFolder = statSync(join(PROJECT_ROOT, path)).isDirectory();
    const files = isFolder ? listFiles(join(PROJECT_ROOT, path)).map((name) => `${path}/${name}`) : [path];
    for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(PROJECT_ROOT, file)));
  }
  return hash.digest('hex');
}
