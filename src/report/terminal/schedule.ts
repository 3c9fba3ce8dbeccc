// Formats the text that `buildplan matrix` prints.
import { describeReason } from '../../analysis/affected/affected.js';
import type { Schedule, ScheduledUnit, Stage } from '../../analysis/stages/matrix.js';
import { count, showNumber } from '../../common/wording.js';
import { alignColumns, fitNames, type Line, WIDTH, withTone } from './style.js';

const REASONS_SHOWN = 30;
// The job's id and time take the rest of the line.
const NAMES_WIDTH = WIDTH - 30;

export function formatSchedule(schedule: Schedule): Line[] {
  const { units, totalUnits, stages, batches } = schedule;
  if (units.length === 0) {
    return [
      totalUnits === 0
        ? 'No work: there are no units.'
        : `No work: 0 of ${count(totalUnits, 'unit')} affected.`,
    ];
  }
  const used = stages.filter((stage) => stage.jobs.length > 0);
  const jobs = used.reduce((sum, stage) => sum + stage.jobs.length, 0);
  const selected = units.length < totalUnits ? `${showNumber(units.length)} of ` : '';
  return [
    withTone(
      'bold',
      `${selected}${count(totalUnits, 'unit')} in ${count(jobs, 'job')}, using ${used.length} of ${count(stages.length, 'stage')}`,
    ),
    `Estimated time: ${showTime(schedule.seconds)}, with ${showTime(schedule.startupSeconds)} to start each stage. ` +
      `Lower bound: ${showTime(schedule.lowerBoundSeconds)}.`,
    ...used.flatMap(formatStage),
    ...formatReasons(units),
    '',
    withTone(
      'dim',
      `In any order: ${count(batches.length, 'job')}, by level. --json prints every list in full.`,
    ),
  ];
}

function formatStage({ jobs, seconds }: Stage, index: number): Line[] {
  const rows = jobs.map((job): Line[] => [
    withTone('dim', job.id),
    showTime(job.seconds),
    fitNames(
      job.units.map((unit) => unit.name),
      NAMES_WIDTH,
    ),
  ]);
  return [
    '',
    [withTone('bold', `Stage ${index + 1}`), `: ${showTime(seconds)}`],
    ...alignColumns(rows, { right: [1] }),
  ];
}

/** The units that the change touched come first. A reason that all units share is said once. */
function formatReasons(units: readonly ScheduledUnit[]): Line[] {
  const { reason } = units[0] as ScheduledUnit;
  if (reason.kind === 'all') return [];
  const shared = describeReason(reason);
  if (units.length > 1 && units.every((unit) => describeReason(unit.reason) === shared)) {
    return ['', [withTone('bold', 'Why'), `: for each of them, ${shared}.`]];
  }
  const rankByDirectness = ({ reason: { kind } }: ScheduledUnit): number =>
    Number(kind === 'dependency' || kind === 'global' || kind === 'unowned');
  const shown = units
    .toSorted((left, right) => rankByDirectness(left) - rankByDirectness(right))
    .slice(0, REASONS_SHOWN);
  const rest = units.length - shown.length;
  return [
    '',
    withTone('bold', 'Why'),
    ...alignColumns(shown.map((unit) => [unit.name, describeReason(unit.reason)])),
    ...(rest > 0 ? [`  and ${showNumber(rest)} more`] : []),
  ];
}

function showTime(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 120) return `${whole} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
