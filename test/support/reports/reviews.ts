import { diffPlans } from '../../../src/analysis/diff/diff.js';
import { checkGates } from '../../../src/analysis/gates/gates.js';
import type { Policy } from '../../../src/analysis/gates/policy.js';
import type { Review } from '../../../src/analysis/gates/review.js';
import type { Waiver } from '../../../src/analysis/gates/waivers.js';
import type { Plan } from '../../../src/analysis/plan/plan.js';
import { makeTestPlan } from '../graphs.js';

export const CONTEXT = {
  blobUrl: 'http://127.0.0.1/owner/repo/blob/1234567',
  runUrl: 'http://127.0.0.1/owner/repo/actions/runs/1',
  reproduce: ['diff', '--base', 'origin/main'],
};

type Graph = Record<string, string[]>;

export function reviewPlans(base: Plan, plan: Plan, policy: Partial<Policy> = {}): Review {
  const comparison = { kind: 'compared', commit: 'abcdef0123', changes: [] } as const;
  const affected = new Map([...plan.units.keys()].map((unit) => [unit, { kind: 'edges' } as const]));
  const projects = [{ plan, base, status: 'kept', diff: diffPlans(base, plan), affected } as const];
  const defaults = { scope: '', failOn: ['new-cycle'], projectGates: [], waivers: [] } as const;
  const results = checkGates(comparison, projects, { ...defaults, ...policy });
  return { root: '/', scope: '', comparison, relaxedRules: [], ...results };
}

/** For graphs that are too large for a test's disk, or whose names no disk would take. */
export function reviewGraphs(base: Graph, head: Graph, policy: Partial<Policy> = {}) {
  return reviewPlans(makeTestPlan(base), makeTestPlan(head), policy);
}

export function makeWaiver(allows: Waiver['allows'], reason = 'planned'): Waiver {
  return { allows, reason, folders: [], ecosystems: [], place: { path: 'buildplan.yml', line: 2 } };
}

export function generateGraph(
  size: number,
  listEntries: (index: number) => [unit: string, targets: string[]][],
): Graph {
  return Object.fromEntries(Array.from({ length: size }, (_, index) => listEntries(index)).flat());
}
