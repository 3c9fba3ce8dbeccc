// Formats the text that `buildplan fix` prints.
import type { Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { describePlace } from '../../common/errors.js';
import { count, showNumber } from '../../common/wording.js';
import type { FixRun, ProjectFixes } from '../../fixes/fix-project.js';
import type { UnfixedCycle } from '../../fixes/round.js';
import { describeImportChange } from '../findings/fixes.js';
import { joinParagraphs, toSpans } from './blocks.js';
import { fitNames, type Line, renderLines, WIDTH, withTone } from './style.js';

const MAX_CYCLES = 10;
const MAX_IMPORTS = 5;

export function formatFixRun(run: FixRun, colour: boolean): string {
  const { projects } = run;
  const sections = projects.flatMap((project) => {
    const groups = [listChanges(project), ...listUnfixed(project)].filter((group) => group.length > 0);
    const needsTitle = projects.length > 1 && groups.length > 0;
    return needsTitle ? [[withTone('bold', projectTitle(project.before))], ...groups] : groups;
  });
  return renderLines(joinParagraphs([...sections, [withTone('bold', summarize(run))]]), colour);
}

function listChanges({ fixes }: ProjectFixes): Line[] {
  return fixes
    .flatMap(({ changes }) => changes)
    .map((change) => [
      withTone('green', '✓ '),
      `${describePlace(change)}: `,
      ...toSpans(describeImportChange(change)),
    ]);
}

function listUnfixed({ unfixed, skipped, before }: ProjectFixes): Line[][] {
  const largestFirst = [...unfixed].sort((left, right) => right.members.length - left.members.length);
  const hidden = unfixed.length - MAX_CYCLES;
  return [
    skipped === undefined ? [] : [[withTone('yellow', '! '), skipped]],
    ...largestFirst.slice(0, MAX_CYCLES).map((cycle) => describeUnfixed(before, cycle)),
    hidden > 0 ? [withTone('dim', `And ${count(hidden, 'more cycle')}. --json lists everything.`)] : [],
  ];
}

function describeUnfixed({ words }: Plan, { members, imports }: UnfixedCycle): Line[] {
  const title = `Not fixed: a cycle of ${count(members.length, words.unit)}: `;
  const hidden = imports.length - MAX_IMPORTS;
  return [
    [withTone('yellow', '! '), title, fitNames(members, WIDTH - title.length)],
    ...imports
      .slice(0, MAX_IMPORTS)
      .flatMap((one) => [`  ${describePlace(one)} imports ${one.to}`, withTone('dim', `    ${one.reason}`)]),
    ...(hidden > 0 ? [withTone('dim', `  and ${showNumber(hidden)} more. --json lists them.`)] : []),
  ];
}

function summarize({ projects, isDryRun, hasBase }: FixRun): string {
  const files = projects.flatMap((project) => project.files).length;
  const unfixed = projects.flatMap((project) => project.unfixed).length;
  const noun = hasBase ? 'new or grown cycle' : 'cycle';
  const remaining = `${count(unfixed, `${noun} remains`, `${noun}s remain`)}.`;
  if (files === 0) return unfixed === 0 ? `No ${noun} was found to fix.` : `No file was edited. ${remaining}`;
  const countMembers = (side: 'before' | 'after'): number =>
    projects.flatMap((project) => project[side].cycles).flatMap(({ members }) => members).length;
  const freed = count(countMembers('before') - countMembers('after'), 'file');
  const edited = `${isDryRun ? 'The patch edits' : 'Edited'} ${count(files, 'file')}`;
  return `${edited}, which takes ${freed} out of cycles. ${remaining}`;
}
