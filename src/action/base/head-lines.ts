// GitHub shows annotations and links at the pull request's head, while the plan is of its test merge.
import { getOrCreate } from '../../common/collections.js';
import type { Place } from '../../common/errors.js';
import { type Git, GitError } from '../../snapshot/git.js';
import type { History } from './remote.js';

export type Relocate = (place: Place) => Place;

const HUNK = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm;

/** From places in `merge` to the same in `head`, which is fetched on first use. Without it, places stay. */
export function headPlaces(history: History, git: Git, merge: string, head: string): Relocate {
  const diff = ['diff-tree', '-r', '--no-renames', '--diff-filter=M', merge, head];
  const patches = new Map<string, string>();
  let differing: ReadonlySet<string> | undefined;
  const listDiffering = (): string[] => {
    try {
      history.obtain(head);
      return git.text([...diff, '--name-only', '-z']).split('\0');
    } catch (error) {
      if (error instanceof GitError) return [];
      throw error;
    }
  };
  return ({ path, line }) => {
    if (line === undefined) return { path };
    differing ??= new Set(listDiffering());
    if (!differing.has(path)) return { path, line };
    const args = [...diff, '--patch', '--unified=0', '--text', '--', `:(literal)${path}`];
    return {
      path,
      line: lineAfter(
        getOrCreate(patches, path, () => git.attempt(args) ?? ''),
        line,
      ),
    };
  };
}

/** Where a line is after a patch without context. Nothing when the patch takes it away. */
export function lineAfter(patch: string, line: number): number | undefined {
  let shift = 0;
  for (const [, start, taken = '1', , given = '1'] of patch.matchAll(HUNK)) {
    // A hunk that only adds names the line before it.
    const first = Number(start) + (taken === '0' ? 1 : 0);
    if (line < first) break;
    if (line < first + Number(taken)) return undefined;
    shift += Number(given) - Number(taken);
  }
  return line + shift;
}
