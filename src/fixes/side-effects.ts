// Checks that a program has the same side effects, in the same order, before and after a fix.
import type { Effect, Fixer, Refusal } from '../model/fixes.js';
import type { LoadTracer, Segment } from './load-trace.js';
import type { Start } from './starts.js';

interface TracedEffect {
  /** This is the same before and after an edit of imports. */
  readonly key: string;
  readonly kind: Effect['kind'];
  /** Names the place for a message. */
  readonly label: string;
}

/** The order does not count for a start that crashes now, because repairing a crash means changing the order. */
export function compareSideEffects(
  before: LoadTracer,
  after: LoadTracer,
  start: Start,
  crashesNow: boolean,
): Refusal | undefined {
  const [oldSegments, newSegments] = trimCommonEnds(before.trace(start), after.trace(start));
  const oldEffects = listEffects(before.fixer, start, oldSegments);
  const newEffects = listEffects(after.fixer, start, newSegments);
  const refuse = (problem: string): Refusal => ({
    code: 'side-effect',
    reason: `After the edit, loading ${start.at(-1)} would ${problem}.`,
  });

  const oldCounts = countEarlierWrites(oldEffects);
  const newCounts = countEarlierWrites(newEffects);
  const dropped = oldEffects.find(({ kind, key }) => kind === 'write' && !newCounts.has(key));
  if (dropped) return refuse(`no longer run ${dropped.label}, which may have a side effect`);
  if (crashesNow) return undefined;
  const moved = newEffects.filter(({ key }) => oldCounts.get(key) !== newCounts.get(key));
  const write = moved.find(({ kind }) => kind === 'write');
  if (write) return refuse(`run ${write.label} in another order, and it may have a side effect`);
  const read = moved[0];
  return read && refuse(`run ${read.label} in another order, and it may depend on a side effect`);
}

/** What runs before the first difference or after the last keeps its order, so those files need not be parsed. */
function trimCommonEnds(left: readonly Segment[], right: readonly Segment[]): [Segment[], Segment[]] {
  const length = Math.min(left.length, right.length);
  let head = 0;
  while (head < length && isSameSegment(left[head], right[head])) head++;
  let tail = 0;
  while (head + tail < length && isSameSegment(left.at(-1 - tail), right.at(-1 - tail))) tail++;
  return [left.slice(head, left.length - tail), right.slice(head, right.length - tail)];
}

function isSameSegment(left: Segment | undefined, right: Segment | undefined): boolean {
  return left?.module === right?.module && left?.start === right?.start && left?.end === right?.end;
}

function listEffects(fixer: Fixer, [first = '']: Start, segments: readonly Segment[]): TracedEffect[] {
  const effects: TracedEffect[] = [];
  for (const { module, start, end, isExternal } of segments) {
    if (isExternal) {
      if (!fixer.isOptional?.(first, module)) effects.push({ key: module, kind: 'write', label: module });
      continue;
    }
    fixer.listEffects(module).forEach(({ kind, position, line }, index) => {
      if (position >= start && position < end)
        effects.push({ key: `${module}\0${index}`, kind, label: `${module}:${line}` });
    });
  }
  return effects;
}

/** Two runs have the same order exactly when each effect has the same number of writes before it in both. */
function countEarlierWrites(effects: readonly TracedEffect[]): Map<string, number> {
  const counts = new Map<string, number>();
  let writes = 0;
  for (const { key, kind } of effects) {
    counts.set(key, writes);
    if (kind === 'write') writes++;
  }
  return counts;
}
