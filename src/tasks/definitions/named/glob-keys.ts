// The engine runs a task after every task whose outputs its globs may match. In turbo.json only `dependsOn` orders
// tasks, so a broad glob such as `**/*.js` must leave out the outputs of the tasks that it does not wait for.

import { isNegated } from '../../../common/globs/globs.js';
import { mayOverlap } from '../../../common/globs/overlap.js';
import {
  escapeGlob,
  matchesPatterns,
  type Pattern,
  parsePattern,
  showPattern,
} from '../../../common/globs/patterns.js';
import { isInside, joinPath, relativePath } from '../../../common/paths.js';
import { keys, type Requirement } from '../../store/keys.js';
import type { DefinitionContext } from '../definition-context.js';

/** A task counts as running before itself. */
export type TaskOrder = 'before' | 'after' | 'unordered';

export interface GlobKey {
  readonly key: Requirement;
  /** The listed files that the globs match and the key leaves out, from the build's root. */
  readonly omittedFiles: readonly string[];
}

/** `globs` start at the snapshot's root. `findOrder` says when another task runs, relative to this one. */
export function makeGlobKey(
  globs: readonly string[],
  findOrder: (task: string) => TaskOrder,
  { planning, outputs }: DefinitionContext,
): GlobKey | undefined {
  if (globs.every(isNegated)) return undefined;
  const { snapshot, scope } = planning;
  const localGlobs = globs.map((glob) => toLocalGlob(scope, glob));
  const patterns = localGlobs.map(parsePattern);
  const omittedOutputs = new Map<string, Pattern>();
  for (const input of patterns.filter(({ negated }) => !negated)) {
    for (const [writer, output] of outputs.findNearbyPatterns(input.base)) {
      if (!mayOverlap(input, output)) continue;
      // A glob that lies within an output, such as `dist/*.js`, is meant to read it.
      const isMeantToRead = isInside(output.base, input.base) && (output.rest === '' || output.rest === '**');
      const order = findOrder(writer);
      if (order === 'before' || (order === 'unordered' && isMeantToRead)) continue;
      omittedOutputs.set(showPattern({ ...output, base: escapeGlob(output.base) }), output);
    }
  }
  const omittedFiles = [...omittedOutputs.values()]
    .map(({ base }) => joinPath(scope, base))
    .flatMap((base) => (snapshot.isListed(base) ? [base] : snapshot.filesUnder(base)))
    .map((path) => relativePath(scope, path))
    .filter((path) => matchesPatterns(patterns, path));
  return {
    key: keys.files(...localGlobs, ...[...omittedOutputs.keys()].map((glob) => `!${glob}`)),
    omittedFiles,
  };
}

function toLocalGlob(scope: string, glob: string): string {
  if (isNegated(glob)) return `!${toLocalGlob(scope, glob.slice(1))}`;
  return relativePath(escapeGlob(scope), joinPath(glob)) || '.';
}
