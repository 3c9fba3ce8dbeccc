// GitHub shows annotations and links on the pull request's head, but the action plans the test merge.
// This file translates line numbers from the test merge to the head.
import { getOrCreate } from '../../common/collections.js';
import type { Place } from '../../common/errors.js';
import { type Git, GitError } from '../../snapshot/git.js';
import type { History } from './history.js';

export type Relocate = (place: Place) => Place;

const HUNK_HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm;

/** `head` is fetched on first use. If that fails, line numbers are returned unchanged. */
export function createRelocator(history: History, git: Git, merge: string, head: string): Relocate {
  const diffArgs = ['diff-tree', '-r', '--no-renames', '--diff-filter=M', merge, head];
  const patches = new Map<string, string>();
  let differingFiles: ReadonlySet<string> | undefined;
  const listDifferingFiles = (): string[] => {
    try {
      history.fetchCommit(head);
      return git.text([...diffArgs, '--name-only', '-z']).split('\0');
    } catch (error) {
      if (error instanceof GitError) return [];
      throw error;
    }
  };
  return ({ path, line }) => {
    if (line === undefined) return { path };
    differingFiles ??= new Set(listDifferingFiles());
    if (!differingFiles.has(path)) return { path, line };
    const args = [...diffArgs, '--patch', '--unified=0', '--text', '--', `:(literal)${path}`];
    const patch = getOrCreate(patches, path, () => git.attempt(args) ?? '');
    return { path, line: findLineAfterPatch(patch, line) };
  };
}

/** The patch must have no context lines. Returns undefined when the patch removes the line. */
export function findLineAfterPatch(patch: string, line: number): number | undefined {
  let shift = 0;
  for (const [, start, removed = '1', , added = '1'] of patch.matchAll(HUNK_HEADER)) {
    // A hunk that only adds lines names the line before them.
    const first = Number(start) + (removed === '0' ? 1 : 0);
    if (line < first) break;
    if (line < first + Number(removed)) return undefined;
    shift += Number(added) - Number(removed);
  }
  return line + shift;
}
