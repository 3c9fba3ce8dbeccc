// Decides the verdict: which gates fail for which projects.
import { count } from '../../common/wording.js';
import type { Gate } from '../../model/gate-names.js';
import type { Comparison, ProjectComparison } from '../diff/comparison.js';
import { projectTitle } from '../plan/project-title.js';
import { type CheckedCycle, checkCycles, violatesNewCycle } from './cycle-gates.js';
import { type CheckedDepth, checkDepth } from './depth-gates.js';
import { type Gates, type Policy, selectGates } from './policy.js';
import type { Failure, Verdict } from './verdict.js';
import { ProjectWaivers, type Waiver } from './waivers.js';

/** What the gates found in one project. */
export interface ProjectGateResult {
  readonly gates: Gates;
  readonly cycles: readonly CheckedCycle[];
  readonly depth: CheckedDepth;
  readonly failures: readonly Failure[];
}

export interface GateResults<Project> {
  readonly verdict: Verdict;
  /** The step fails, and the CLI exits with 1, exactly when this list is not empty. */
  readonly failures: readonly Failure[];
  /** How many cycles would fail `new-cycle`, whether or not that gate is on. */
  readonly newCycles: number;
  readonly projects: readonly (Project & ProjectGateResult)[];
  /** Waivers that allow nothing. */
  readonly staleWaivers: readonly Waiver[];
}

const GATES_THAT_NEED_BASE: readonly Gate[] = ['new-cycle', 'depth-increase', 'new-crash', 'new-fragile'];

/** `basePolicy` is the policy of the base commit. Only its waivers are used. */
export function checkGates<Project extends ProjectComparison>(
  comparison: Comparison,
  compared: readonly Project[],
  policy: Policy,
  basePolicy?: Policy,
): GateResults<Project> {
  const hasSeveralProjects = compared.filter(({ plan }) => !plan.isReportOnly).length > 1;
  const projects = compared.map((project) => {
    const result = checkProject(project, policy, basePolicy);
    const prefix = hasSeveralProjects ? `${projectTitle(project.plan)}: ` : '';
    const failures = result.failures.map(({ gate, message }) => ({ gate, message: prefix + message }));
    return { ...project, ...result, failures };
  });
  const gated = projects.filter(({ plan }) => !plan.isReportOnly);
  const failures = gated.flatMap((project) => project.failures);
  if (comparison.kind === 'unknown' && gated.some(({ gates }) => needsBase(gates))) {
    failures.unshift({ gate: 'base', message: comparison.reason });
  }
  const isBaseUnknown = comparison.kind === 'unknown' || gated.some(({ status }) => status === 'unknown');
  const usedWaivers = new Set(
    projects.flatMap(({ cycles, depth }) => [...cycles, depth]).flatMap(({ waivers }) => waivers),
  );
  return {
    verdict: decideVerdict(failures, isBaseUnknown),
    failures,
    newCycles: gated.flatMap(({ cycles }) => cycles).filter(violatesNewCycle).length,
    projects,
    staleWaivers: policy.waivers.filter((waiver) => !usedWaivers.has(waiver)),
  };
}

/** A gate that fails without the base would also fail with it, so that verdict is certain. */
function decideVerdict(failures: readonly Failure[], isBaseUnknown: boolean): 'pass' | 'fail' | 'unknown' {
  if (failures.some(({ gate }) => gate !== 'base')) return 'fail';
  return isBaseUnknown ? 'unknown' : 'pass';
}

function checkProject(project: ProjectComparison, policy: Policy, basePolicy?: Policy): ProjectGateResult {
  const { plan, base } = project;
  const gates = selectGates(policy, plan);
  const waivers = new ProjectWaivers(policy, plan);
  const policies = basePolicy ? [policy, basePolicy] : [policy];
  const baseWaivers = base ? policies.map((own) => new ProjectWaivers(own, base)) : [];
  const cycles = checkCycles(
    project,
    { head: waivers, base: baseWaivers },
    gates.failOn.includes('any-cycle'),
  );
  const depth = checkDepth(project, waivers);
  return { gates, cycles, depth, failures: listFailures(project, { gates, cycles, depth }) };
}

function listFailures(
  { plan, status, reason, newCrashes = [] }: ProjectComparison,
  { gates, cycles, depth }: Omit<ProjectGateResult, 'failures'>,
): Failure[] {
  const failures: Failure[] = [];
  const failIfAny = (gate: Gate, found: readonly unknown[], singular: string, plural: string): void => {
    if (found.length === 0 || !gates.failOn.includes(gate)) return;
    failures.push({ gate, message: `${count(found.length, singular, plural)}.` });
  };
  if (status === 'unknown' && needsBase(gates)) failures.push({ gate: 'base', message: reason as string });

  const newCycles = cycles.filter(violatesNewCycle);
  failIfAny('new-cycle', newCycles, 'cycle is new or has grown', 'cycles are new or have grown');
  const unwaivedCycles = cycles.filter((cycle) => cycle.hasUnwaivedLoop);
  failIfAny('any-cycle', unwaivedCycles, 'cycle is in the plan', 'cycles are in the plan');

  // A waiver allows a cycle to exist. It does not allow the cycle to crash.
  const liveCrashes = newCrashes.filter(({ live }) => live);
  failIfAny('new-crash', liveCrashes, 'crash is new', 'crashes are new');
  failIfAny('new-fragile', newCrashes, 'early read is new', 'early reads are new');

  if (depth.growth && gates.failOn.includes('depth-increase')) {
    const message = `The depth rose from ${depth.growth.base} to ${plan.depth}.`;
    failures.push({ gate: 'depth-increase', message });
  }
  if (gates.maxDepth !== undefined && plan.depth > gates.maxDepth) {
    const message = `The depth is ${plan.depth}, over the limit of ${gates.maxDepth}.`;
    failures.push({ gate: 'max-depth', message });
  }
  const errors = plan.problems.filter((problem) => problem.severity === 'error');
  failIfAny('problem', errors, 'error was found while planning', 'errors were found while planning');
  return failures;
}

function needsBase(gates: Gates): boolean {
  return gates.failOn.some((gate) => GATES_THAT_NEED_BASE.includes(gate));
}
