// Reads the graph of each project that was found, and orders it into a plan.
import { makePlan, type Plan, type Project } from '../analysis/plan/plan.js';
import { errorMessage, InputError } from '../common/errors.js';
import { relativePath } from '../common/paths.js';
import { suggest } from '../common/suggest.js';
import { keepUnits } from '../ecosystems/shared/entries.js';
import type { Problem, ProjectGraph } from '../model/graph.js';
import { createNoProjectError, type FoundProject, findAllProjects } from './find.js';
import type { PlanningContext } from './planning-context.js';

export { type FoundProject, findProjects } from './find.js';

export interface PlannedProject extends FoundProject {
  readonly graph: ProjectGraph;
  readonly plan: Plan;
  /** This is set when a project that is only reported could not be read. Its plan is empty, apart from this problem. */
  readonly readError?: Problem;
}

/** Finds and plans every project, including those that are only reported. Finding none is an error. */
export async function planAllProjects(planning: PlanningContext): Promise<PlannedProject[]> {
  const found = await findAllProjects(planning);
  if (found.length === 0) throw createNoProjectError(planning);
  return planProjects(planning, found);
}

/** Plans the projects. With entries, it leaves out the projects that hold none, and throws if one names nothing. */
export async function planProjects(
  planning: PlanningContext,
  found: readonly FoundProject[],
): Promise<PlannedProject[]> {
  const planned: PlannedProject[] = [];
  for (const project of found) planned.push(await planProject(project));
  const { entries } = planning.settings;
  if (entries.length === 0 || planned.length === 0) return planned;
  const unused = entries.find((entry) => !planned.some(({ graph }) => graph.usedEntries?.includes(entry)));
  if (unused !== undefined) throw await explainUnknownEntry(planning, planned, unused);
  const withEntries = planned.filter(({ graph }) => graph.usedEntries?.length);
  if (withEntries.some(({ isReportOnly }) => !isReportOnly)) return withEntries;
  // The entries left out every other project, so these are the ones that the user wants checked.
  return withEntries.map((project) => ({
    ...project,
    isReportOnly: false,
    plan: { ...project.plan, isReportOnly: false },
  }));
}

/**
 * Throws an `InputError` when there can be no plan, unless the project is only reported. `similar` is the same
 * project's plan at another commit, which saves time.
 */
export async function planProject(found: FoundProject, similar?: Plan): Promise<PlannedProject> {
  try {
    const graph = await readGraph(found);
    return { ...found, graph, plan: makePlan(toProject(found), graph, similar) };
  } catch (error) {
    if (!found.isReportOnly) throw error;
    const readError: Problem = {
      severity: 'error',
      code: 'unreadable-project',
      message: errorMessage(error),
    };
    const graph = { units: [], problems: [readError] };
    return { ...found, graph, plan: makePlan(toProject(found), graph), readError };
  }
}

async function readGraph({ ecosystem, context }: FoundProject): Promise<ProjectGraph> {
  const graph = await ecosystem.read(context);
  context.host.progress('Ordering the graph');
  const readProblems = context.snapshot.problems.filter(({ path = '' }) => !context.isExcluded(path));
  return keepUnits(
    { ...graph, problems: [...graph.problems, ...readProblems] },
    (unit) => !context.isExcluded(unit.path),
  );
}

export function toProject({ ecosystem, context, isReportOnly }: FoundProject): Project {
  const { name, grain, family, words, cycleSeverity, whyCyclesAreLegal, defaultGates, compiler } = ecosystem;
  const { folder } = context;
  return {
    ecosystem: name,
    folder,
    grain,
    family,
    words,
    cycleSeverity,
    whyCyclesAreLegal,
    defaultGates,
    compiler,
    isReportOnly,
  };
}

async function explainUnknownEntry(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  entry: string,
): Promise<InputError> {
  const known: string[] = [];
  for (const { ecosystem, context, readError } of projects) {
    if (readError) continue;
    const { units } = await ecosystem.read({ ...context, entries: [], offline: true });
    for (const unit of units) known.push(unit.name, relativePath(planning.scope, unit.path));
  }
  const advice = suggest(entry, [...new Set(known)]) || 'Give a source file or the name of a unit.';
  return new InputError(`The entry "${entry}" names no file or unit of any project. ${advice}`);
}
