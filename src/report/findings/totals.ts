// Adds up a review over its projects, for the headline and the notes.
import { isNewOrGrown } from '../../analysis/diff/cycle-changes.js';
import type { CheckedCycle } from '../../analysis/gates/cycle-gates.js';
import type { Review } from '../../analysis/gates/review.js';
import type { Vocabulary } from '../../model/graph.js';
import { isError } from './problems.js';
import { listProjectResults, type ProjectResult } from './project-result.js';

/** A review's numbers over all of its projects, and the words that fit them all. */
export interface Totals extends Vocabulary {
  /** Removed projects are left out, because deleting a project does not resolve its cycles. */
  readonly projects: readonly ProjectResult[];
  readonly cycles: readonly CheckedCycle[];
  readonly resolved: readonly CheckedCycle[];
  /** What remains of the old cycles that lost members or split, and gained no loop. */
  readonly shrunk: readonly CheckedCycle[];
  /** Old cycles with an added edge inside, apart from those that are waived. */
  readonly tightened: readonly CheckedCycle[];
  readonly deepened: readonly ProjectResult[];
  readonly flattened: readonly ProjectResult[];
  readonly newErrors: number;
  readonly units: number;
  readonly depth: number;
}

const GENERAL_WORDS: Vocabulary = { unit: 'unit', edge: 'dependency', edges: 'dependencies' };

export function computeTotals(review: Review): Totals {
  const projects = listProjectResults(review).filter(({ status }) => status !== 'removed');
  const cycles = projects.flatMap((project) => project.cycles);
  const words = projects[0]?.plan.words ?? GENERAL_WORDS;
  const sharesWords = projects.every(
    ({ plan }) => plan.words.unit === words.unit && plan.words.edge === words.edge,
  );
  return {
    projects,
    cycles,
    resolved: cycles.filter(({ kind }) => kind === 'resolved'),
    shrunk: findShrunkCycles(cycles),
    tightened: cycles.filter(({ kind, isWaived }) => kind === 'tightened' && !isWaived),
    deepened: projects.filter(({ depth }) => depth.growth),
    flattened: projects.filter(isFlattened),
    newErrors: sum(projects, ({ newProblems }) => newProblems.filter(isError).length),
    units: sum(projects, ({ plan }) => plan.units.size),
    depth: projects.reduce((deepest, { plan }) => Math.max(deepest, plan.depth), 0),
    ...(sharesWords ? words : GENERAL_WORDS),
  };
}

export function sum<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((total, item) => total + measure(item), 0);
}

/** When an old cycle splits and one part gains a loop, the other parts are no improvement either. */
function findShrunkCycles(cycles: readonly CheckedCycle[]): CheckedCycle[] {
  const withAddedLoops = new Set(
    cycles
      .filter((cycle) => cycle.kind === 'tightened' || isNewOrGrown(cycle))
      .flatMap(({ baseCycles }) => baseCycles),
  );
  return cycles.filter(
    ({ kind, baseCycles }) => kind === 'shrunk' && !baseCycles.some((cycle) => withAddedLoops.has(cycle)),
  );
}

/** A cycle's members share a level, so a new cycle can lower the depth. That is no improvement. */
function isFlattened({ diff, cycles }: ProjectResult): boolean {
  return diff !== undefined && diff.depth.head < diff.depth.base && !cycles.some(isNewOrGrown);
}
