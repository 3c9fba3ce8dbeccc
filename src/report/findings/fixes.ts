// Describes the edits of `buildplan fix`.
import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { ImportChange } from '../../model/fixes.js';
import { type Block, buildList } from './finding.js';
import { listNames, name, type Phrase, place, say, strong } from './phrase.js';
import type { ProjectResult } from './project-result.js';

const MAX_NAMES = 4;
const MAX_CHANGES = 8;

/** Returns a phrase such as "import A and B from ./a". */
export function describeImportChange({ kind, names, specifier }: ImportChange): Phrase {
  const shown = listNames(names, MAX_NAMES);
  if (kind === 'redirect') return say`import ${shown} from ${name(specifier)}`;
  return say`import ${shown} with ${name('import type')}`;
}

/** Returns the edits that undo all that a change did to the cycle, if there are such. */
export function findUndoingChanges(
  { suggestedFix }: ProjectResult,
  cycle: CheckedCycle,
): readonly ImportChange[] | undefined {
  return suggestedFix?.cycles.find(({ members, isUndone }) => isUndone && members[0] === cycle.members[0])
    ?.changes;
}

export function adviseImportChanges(changes: readonly ImportChange[]): Block[] {
  const [only] = changes;
  if (only && changes.length === 1)
    return [{ text: say`${strong('To fix it,')} ${describeImportChange(only)} at ${place(only)}.` }];
  return [
    { text: say`${strong('To fix it,')} make these edits:` },
    buildList(changes, MAX_CHANGES, (change) => say`at ${place(change)}, ${describeImportChange(change)}`),
  ];
}

/** Says the same in one sentence, for an annotation. */
export function summarizeImportChanges(changes: readonly ImportChange[]): Phrase {
  const first = changes[0] as ImportChange;
  const more = changes.length > 1 ? say`, and make ${changes.length - 1} more like it` : [];
  return say`To fix it, ${describeImportChange(first)} at ${place(first)}${more}.`;
}
