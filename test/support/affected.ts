import { cliJson } from './cli.js';
import type { Files } from './folder.js';
import { makeRepository } from './repository.js';

/** Returns the sorted names of the units that `matrix --select affected` schedules for a change. */
export async function selectAffected(base: Files, change: Files, ...flags: string[]) {
  const args = ['matrix', '--base', 'main', '--select', 'affected', ...flags];
  const { matrix } = await cliJson(makeRepository(base, change), args);
  return matrix.include.flatMap(({ units }) => units).sort();
}
