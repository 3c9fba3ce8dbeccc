// A mistyped input matches no file, so its task would never run again.
import { groupBy } from '../../../common/collections.js';
import { describePlace } from '../../../common/errors.js';
import { matchesPattern, type Pattern, parsePattern } from '../../../common/globs/patterns.js';
import type { Trace } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import type { Task } from '../task.js';

/**
 * Warns of each written input of an up-to-date task that matches no file for any task declared in that place.
 * Returns whether there is one.
 */
export function warnOfUnmatchedInputs(context: BuildContext, traces: ReadonlyMap<string, Trace>): boolean {
  const tasks = [...context.graph.tasks.values()].filter(({ writtenInputs }) => writtenInputs?.length);
  const uses = tasks.flatMap((task) => (task.writtenInputs ?? []).map((input) => ({ task, ...input })));
  const byDeclaration = groupBy(uses, ({ task, written }) =>
    JSON.stringify([task.place ?? task.name, written]),
  );
  let hasWarned = false;
  for (const group of byDeclaration.values()) {
    const built = group.find(({ task }) => traces.has(task.name));
    if (!built || parsePattern(built.glob).negated) continue;
    // The traces already list what matched, so the disk is read only when they show no match.
    const isMatched =
      group.some(({ task, glob }) => isInTrace(parsePattern(glob), traces.get(task.name))) ||
      group.some(({ glob }) => context.files.listInputs([parsePattern(glob)]).length > 0);
    if (isMatched) continue;
    context.warn(describeUnmatchedInput(built.task, built.written, group.length));
    hasWarned = true;
  }
  return hasWarned;
}

function isInTrace(pattern: Pattern, trace: Trace | undefined): boolean {
  const declared = trace?.steps[0] ?? [];
  return declared.some(([, , files]) => files?.some(([path]) => matchesPattern(pattern, path)));
}

function describeUnmatchedInput({ name, place }: Task, input: string, taskCount: number): string {
  const prefix = place ? `${describePlace(place)}: ` : '';
  const tasks = taskCount > 1 ? `"${name}" or any other task of its template` : `"${name}"`;
  return `${prefix}The input ${input} matches no file for ${tasks}. Correct it, or remove it from "inputs".`;
}
