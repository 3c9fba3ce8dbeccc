// Formats the text that `buildplan cycles` prints.
import type { Crash } from '../../analysis/load-order/crashes.js';
import type { CycleReport, Harm, RankedCycle } from '../../analysis/load-order/ranking.js';
import type { Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { describePlace } from '../../common/errors.js';
import { count, showNumber } from '../../common/wording.js';
import { describeCrash } from '../findings/crashes.js';
import { describeEdge } from '../findings/finding.js';
import { describeIncompleteGraph } from '../findings/imports.js';
import { buildLoopRoute } from '../findings/route.js';
import { formatBlock, formatRoute, joinParagraphs, toSpans } from './blocks.js';
import { fitNames, type Line, renderLines, type Tone, WIDTH, withTone } from './style.js';

const MAX_CYCLES = 10;
const MAX_CRASHES = 5;
const TONES: Readonly<Record<Harm, Tone>> = {
  live: 'red',
  fragile: 'yellow',
  unchecked: 'bold',
  harmless: 'bold',
};
const LABELS: Readonly<Record<Harm, string>> = {
  live: ': it crashes',
  fragile: ': fragile',
  unchecked: '',
  harmless: ': no early read was found',
};

export function formatCycleReports(reports: readonly CycleReport[], colour: boolean): string {
  return renderLines(joinParagraphs(reports.flatMap(formatProject)), colour);
}

function formatProject(report: CycleReport): Line[][] {
  const { plan, cycles, crashes = [] } = report;
  const inCycles = new Set(cycles.flatMap((cycle) => cycle.crashes));
  const shown = cycles.filter(({ harm }, index) => harm === 'live' || index < MAX_CYCLES);
  const warning = describeIncompleteGraph(plan);
  const errors = plan.problems.filter(({ severity }) => severity === 'error').length;
  return [
    [[withTone('bold', projectTitle(plan)), `: ${summarize(report)}`]],
    ...formatCrashes(crashes.filter((crash) => !inCycles.has(crash))),
    ...shown.flatMap((cycle) => formatCycle(plan, cycle)),
    formatOmitted(cycles.length - shown.length, 'more cycle', 'more cycles'),
    warning === undefined ? [] : [withTone('yellow', `The graph is incomplete: ${warning}`)],
    errors > 0
      ? [withTone('yellow', `Planning found ${count(errors, 'error')}. Run "buildplan plan" for details.`)]
      : [],
  ];
}

function summarize({ cycles, crashes, untriedEntries }: CycleReport): string {
  const total = cycles.length > 0 ? count(cycles.length, 'cycle') : 'no cycles';
  if (!crashes || (cycles.length === 0 && crashes.length === 0)) return total;
  const live = crashes.filter((crash) => crash.live).length;
  const harmless = cycles.filter(({ harm }) => harm === 'harmless').length;
  return [
    harmless > 0 ? `${total} (${showNumber(harmless)} harmless)` : total,
    live > 0 ? count(live, 'live crash', 'live crashes') : 'no live crash',
    count(crashes.length - live, 'fragile read'),
    ...(untriedEntries > 0 ? [`${count(untriedEntries, 'module')} not tried`] : []),
  ].join(', ');
}

function formatCycle(plan: Plan, cycle: RankedCycle): Line[][] {
  const { members, path, harm } = cycle;
  const hasSeveralLoops = members.length >= path.length;
  return [
    [
      withTone(TONES[harm], `Cycle of ${count(members.length, plan.words.unit)}${LABELS[harm]}`),
      ...(hasSeveralLoops ? [`  ${fitNames(members, WIDTH - 2)}`] : formatRoute(buildLoopRoute(plan, path))),
      ...(hasSeveralLoops ? formatCuts(plan, cycle) : []),
    ],
    ...formatCrashes(cycle.crashes),
  ];
}

function formatCuts(plan: Plan, { cuts, members }: RankedCycle): Line[] {
  const { unit, edge, edges: edgesWord } = plan.words;
  return cuts.flatMap(({ edges, frees }, index): Line[] => {
    const which = edges.length === 1 ? `this ${edge}` : `these ${edges.length} ${edgesWord}`;
    const gain = frees === members.length ? 'breaks the cycle' : `frees ${count(frees, unit)}`;
    return [
      `  ${index === 0 ? 'Removing' : 'Then removing'} ${which} ${gain}:`,
      ...edges.map((one): Line => ['    ', ...toSpans(describeEdge(plan, one))]),
    ];
  });
}

function formatCrashes(crashes: readonly Crash[]): Line[][] {
  const shown = crashes
    .slice(0, MAX_CRASHES)
    .map((crash): Line[] => [
      [
        crash.live ? withTone('red', '✗ Live crash: ') : withTone('yellow', '! Fragile read: '),
        withTone('bold', `${crash.name} at ${describePlace(crash)}`),
      ],
      ...describeCrash(crash).flatMap(formatBlock),
    ]);
  return [...shown, formatOmitted(crashes.length - MAX_CRASHES, 'more early read', 'more early reads')];
}

function formatOmitted(amount: number, singular: string, plural: string): Line[] {
  return amount > 0
    ? [withTone('dim', `And ${count(amount, singular, plural)}. --json lists everything.`)]
    : [];
}
