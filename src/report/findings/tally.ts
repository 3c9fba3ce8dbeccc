import { type CheckedCycle, isFresh } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import type { Vocabulary } from '../../model/graph.js';
import { type Subject, subjectsOf } from './finding.js';
import { isError } from './problems.js';

/** A review's numbers over all its projects, and the words that they share. */
export interface Tally extends Vocabulary {
  /** Without removed projects: deleting one earns no credit. */
  readonly subjects: readonly Subject[];
  readonly cycles: readonly CheckedCycle[];
  readonly deepened: readonly Subject[];
  readonly flattened: readonly Subject[];
  readonly newErrors: number;
  readonly units: number;
  readonly depth: number;
}

const GENERAL_WORDS: Vocabulary = { unit: 'unit', edge: 'dependency', edges: 'dependencies' };

export function tallyOf(review: Review): Tally {
  const subjects = subjectsOf(review).filter(({ status }) => status !== 'removed');
  const words = subjects[0]?.plan.words ?? GENERAL_WORDS;
  const isShared = subjects.every(
    ({ plan }) => plan.words.unit === words.unit && plan.words.edge === words.edge,
  );
  return {
    subjects,
    cycles: subjects.flatMap(({ cycles }) => cycles),
    deepened: subjects.filter(({ depth }) => depth.growth),
    flattened: subjects.filter(isFlattened),
    newErrors: sum(subjects, ({ newProblems }) => newProblems.filter(isError).length),
    units: sum(subjects, ({ plan }) => plan.units.size),
    depth: subjects.reduce((deepest, { plan }) => Math.max(deepest, plan.depth), 0),
    ...(isShared ? words : GENERAL_WORDS),
  };
}

export function ofKind({ cycles }: Pick<Tally, 'cycles'>, kind: CheckedCycle['kind']): CheckedCycle[] {
  return cycles.filter(
    (cycle) => cycle.kind === kind && (isFresh(cycle) || (kind !== 'new' && kind !== 'grown')),
  );
}

export function sum<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}

/** A cycle's members share a level, so a new cycle can lower the depth. That earns no credit. */
function isFlattened({ diff, cycles }: Subject): boolean {
  const hasGrowth = cycles.some(({ kind }) => kind === 'new' || kind === 'grown');
  return diff !== undefined && diff.depth.head < diff.depth.base && !hasGrowth;
}
