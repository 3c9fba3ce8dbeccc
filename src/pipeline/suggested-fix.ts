// Finds the edits that a report offers for new cycles.
import { isUtf8 } from 'node:buffer';
import { type CheckedCycle, violatesNewCycle } from '../analysis/gates/cycle-gates.js';
import { errorMessage } from '../common/errors.js';
import { fixProject } from '../fixes/fix-project.js';
import { listGoalsForNewCycles } from '../fixes/goals.js';
import { formatPatch } from '../fixes/patch.js';
import type { SuggestedFix } from '../model/fixes.js';
import type { PlannedProject } from '../projects/projects.js';

/** A report goes without edits when finding them takes longer than this. */
const SUGGESTION_MILLISECONDS = 20_000;

/** The edits are only advice, so a failure to find them never fails the review. */
export async function suggestFix(
  head: PlannedProject,
  cycles: readonly CheckedCycle[],
): Promise<SuggestedFix | undefined> {
  const deadline = performance.now() + SUGGESTION_MILLISECONDS;
  const checkTime = (): void => {
    if (performance.now() > deadline)
      throw new Error('The search took too long. Run "buildplan fix" to look for longer.');
  };
  try {
    const { fixes, files, unfixed } = await fixProject(head, listGoalsForNewCycles(cycles), checkTime);
    if (fixes.length === 0) return undefined;
    const stillInCycles = new Set(unfixed.flatMap(({ members }) => members));
    const patch = formatPatch(files);
    return {
      cycles: cycles.filter(violatesNewCycle).flatMap(({ members }) => {
        const changes = fixes.filter(({ from }) => members.includes(from)).flatMap((fix) => fix.changes);
        const isUndone = !members.some((member) => stillInCycles.has(member));
        return changes.length > 0 ? [{ members, changes, isUndone }] : [];
      }),
      patch: isUtf8(patch) ? patch.toString() : undefined,
    };
  } catch (error) {
    head.context.host.warn(`No edit is suggested for the new cycles. ${errorMessage(error)}`);
    return undefined;
  }
}
