import type { Place } from '../../common/errors.js';
import { count } from '../../common/wording.js';
import type { Gate } from '../../model/gate-names.js';
import type { Comparison, ProjectComparison } from '../diff/comparison.js';
import type { Project } from '../plan/plan.js';
import { projectTitle } from '../plan/project-title.js';
import { type CheckedCycle, isFresh, judgeCycles } from './cycle-gates.js';
import { type JudgedDepth, judgeDepth } from './depth-gates.js';
import { type ProjectFilter, selectsProject, type Waiver, waiversFor } from './waivers.js';

export interface Gates {
  readonly failOn: readonly Gate[];
  readonly maxDepth?: number | undefined;
}

export interface ProjectGates extends ProjectFilter, Partial<Gates> {}

/** All that decides a verdict. */
export interface Policy extends Gates {
  /** The folder that globs are relative to. */
  readonly scope: string;
  /** For each setting, the last entry that selects a project and sets it wins. */
  readonly projectGates: readonly ProjectGates[];
  readonly waivers: readonly Waiver[];
}

export interface Failure {
  readonly gate: Gate | 'max-depth' | 'base';
  /** One sentence. It may hold names from the repository. */
  readonly message: string;
}

/** What the gates made of one project. */
export interface ProjectGateResult {
  readonly gates: Gates;
  readonly cycles: readonly CheckedCycle[];
  readonly depth: JudgedDepth;
  readonly failures: readonly Failure[];
}

export interface KeyLoosening {
  readonly key: string;
  /** What happened to the key, in our own words. The values follow it. */
  readonly change: string;
  readonly values: readonly string[];
  /** When it holds for some projects only. */
  readonly projects?: readonly Project[] | undefined;
  readonly place?: Place | undefined;
}

/** A change to the config file after which the check sees less or allows more. */
export type RelaxedRule = { readonly waiver: Waiver } | KeyLoosening;

export interface Judgement {
  readonly verdict: 'pass' | 'fail' | 'unknown';
  /** The step fails, and the CLI exits 1, exactly when there are some. */
  readonly failures: readonly Failure[];
  /** New and grown cycles that are not waived. */
  readonly newCycles: number;
  /** For each project, in order. */
  readonly rulings: readonly ProjectGateResult[];
  /** Waivers that allow nothing. */
  readonly staleWaivers: readonly Waiver[];
  readonly loosenings: readonly RelaxedRule[];
}

const NEEDS_BASE: readonly Gate[] = ['new-cycle', 'depth-increase'];

export function judge(
  comparison: Comparison,
  projects: readonly ProjectComparison[],
  policy: Policy,
): Omit<Judgement, 'loosenings'> {
  const rulings = projects.map((project) => rule(project, policy, projects.length > 1));
  const failures = rulings.flatMap((ruling) => ruling.failures);
  const cycles = rulings.flatMap((ruling) => ruling.cycles);
  const used = new Set([...cycles, ...rulings.map(({ depth }) => depth)].flatMap(({ waivers }) => waivers));
  const found = {
    rulings,
    newCycles: cycles.filter(isFresh).length,
    staleWaivers: policy.waivers.filter((waiver) => !used.has(waiver)),
  };
  if (comparison.kind === 'unknown') {
    if (rulings.some(({ gates }) => needsBase(gates)))
      failures.unshift({ gate: 'base', message: comparison.reason });
    return { verdict: 'unknown', failures, ...found };
  }
  if (failures.some(({ gate }) => gate !== 'base')) return { verdict: 'fail', failures, ...found };
  return {
    verdict: projects.some(({ status }) => status === 'unknown') ? 'unknown' : 'pass',
    failures,
    ...found,
  };
}

export function gatesFor(policy: Policy, project: Project): Gates {
  const own = policy.projectGates.filter((entry) => selectsProject(entry, project, policy.scope));
  return {
    failOn: own.findLast((entry) => entry.failOn)?.failOn ?? policy.failOn,
    maxDepth: own.findLast((entry) => entry.maxDepth !== undefined)?.maxDepth ?? policy.maxDepth,
  };
}

function rule(project: ProjectComparison, policy: Policy, isOneOfMany: boolean): ProjectGateResult {
  const { plan, status, reason } = project;
  const gates = gatesFor(policy, plan);
  const waivers = waiversFor(policy.waivers, plan, policy.scope);
  const cycles = judgeCycles(project, waivers.remainderOf, gates.failOn.includes('any-cycle'));
  const depth = judgeDepth(project, waivers);
  const failures: Failure[] = [];
  const prefix = isOneOfMany ? `${projectTitle(plan)}: ` : '';
  const fail = (gate: Failure['gate'], message: string): void =>
    void failures.push({ gate, message: prefix + message });
  const check = (gate: Gate, found: number, singular: string, plural: string): void => {
    if (found > 0 && gates.failOn.includes(gate)) fail(gate, `${count(found, singular, plural)}.`);
  };

  if (status === 'unknown' && needsBase(gates)) fail('base', reason as string);
  check(
    'new-cycle',
    cycles.filter(isFresh).length,
    'cycle is new or has grown',
    'cycles are new or have grown',
  );
  check(
    'any-cycle',
    cycles.filter((cycle) => cycle.isOpen).length,
    'cycle is in the plan',
    'cycles are in the plan',
  );
  if (depth.growth && gates.failOn.includes('depth-increase'))
    fail('depth-increase', `The depth rose from ${depth.growth.base} to ${plan.depth}.`);
  if (gates.maxDepth !== undefined && plan.depth > gates.maxDepth)
    fail('max-depth', `The depth is ${plan.depth}, over the limit of ${gates.maxDepth}.`);
  const errors = plan.problems.filter((problem) => problem.severity === 'error');
  check('problem', errors.length, 'error was found while planning', 'errors were found while planning');
  return { gates, cycles, depth, failures };
}

function needsBase(gates: Gates): boolean {
  return gates.failOn.some((gate) => NEEDS_BASE.includes(gate));
}
