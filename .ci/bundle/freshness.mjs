import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashSources, PROJECT_ROOT } from '../source-hash.mjs';

/** The file in dist/ that tells which source it was built from. */
export const STAMP_FILE = 'source-hash.txt';

/** A draft builds the action with rolldown, in a tenth of ncc's time. It is for local tests only. */
export const IS_DRAFT = Boolean(process.env.DRAFT_BUNDLE);

export function computeStamp() {
  const hash = hashSources(['src', '.ci/bundle', '.ci/generate.mjs', 'package-lock.json', 'tsconfig.json']);
  return IS_DRAFT ? `draft ${hash}\n` : `${hash}\n`;
}

export function isBundleFresh() {
  const path = join(PROJECT_ROOT, 'dist', STAMP_FILE);
  return existsSync(path) && readFileSync(path, 'utf8') === computeStamp();
}
