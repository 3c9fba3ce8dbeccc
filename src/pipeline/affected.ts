// Connects the ecosystems and the settings to `analysis/affected/find-affected.ts`, which decides what is affected.

import type { Affected, TaskSelection } from '../analysis/affected/affected.js';
import {
  type ChangedFiles,
  type ChangedProject,
  findAffectedUnits,
} from '../analysis/affected/find-affected.js';
import { AffectedUnits } from '../analysis/affected/spread.js';
import type { Comparison } from '../analysis/diff/comparison.js';
import type { Review } from '../analysis/gates/review.js';
import type { Plan } from '../analysis/plan/plan.js';
import { InputError } from '../common/errors.js';
import type { ProjectScan } from '../model/scanned-inputs.js';
import { listChangedFiles } from '../projects/changed-files.js';
import { scanEveryUnit } from '../projects/input-scanner.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';
import { planWithoutEntries } from '../projects/whole-project.js';
import type { ComparedProject } from './compare.js';

/** A review with what the schedule must know about tasks. */
export interface ReviewWithTasks extends Review {
  readonly tasks?: TaskSelection | undefined;
}

export interface AffectedSelection {
  readonly affectedByPlan: ReadonlyMap<Plan, Affected>;
  /** This is `undefined` when no unit has a task. */
  readonly tasks: TaskSelection | undefined;
}

/** Finds the affected units and tasks of every project. Without a base, every unit is affected. */
export async function findAffected(
  planning: PlanningContext,
  comparison: Comparison,
  compared: readonly ComparedProject[],
): Promise<AffectedSelection> {
  const projects = compared.map((project) => connectEcosystem(planning, project));
  const changed = comparison.kind === 'compared' ? listChangedFiles(planning, comparison.changes) : undefined;
  const affectedUnits = changed
    ? await findAffectedUnits(projects, changed)
    : selectEveryUnit(projects, comparison);
  let tasks: TaskSelection | undefined;
  if (planning.config.units || planning.settings.tasks.length > 0) {
    const { selectTasks } = await import('./affected-tasks.js');
    tasks = await selectTasks(planning, {
      projects: compared.flatMap(({ sides }) => sides.head ?? []).filter(({ isReportOnly }) => !isReportOnly),
      changedPaths: changed ? [...changed.paths, ...changed.aliases] : [],
      affectedUnits,
      findAffectedBySettings: async () =>
        changed ? findAffectedBySettings(projects, changed) : affectedUnits,
    });
  }
  const affectedByPlan = new Map([...affectedUnits].map(([plan, units]) => [plan, units.listInBuildOrder()]));
  return { affectedByPlan, tasks };
}

function selectEveryUnit(
  projects: readonly ChangedProject[],
  comparison: Comparison,
): Map<Plan, AffectedUnits> {
  const affectedUnits = new Map<Plan, AffectedUnits>();
  for (const { plan } of projects) {
    const units = new AffectedUnits(plan);
    units.markAffected(plan.units.keys(), { kind: comparison.kind === 'none' ? 'no-base' : 'unknown-base' });
    affectedUnits.set(plan, units);
  }
  return affectedUnits;
}

/** Counts only changes to the graph, to the global inputs, and to the manifests and lock files of a whole project. */
function findAffectedBySettings(
  projects: readonly ChangedProject[],
  changed: ChangedFiles,
): Promise<Map<Plan, AffectedUnits>> {
  const projectInputs = new Set(
    projects.flatMap(({ plan }) => (plan.grain === 'package' ? plan.inputs : [])),
  );
  return findAffectedUnits(
    projects.map((project) => ({ ...project, scanInputs: async () => new Map() })),
    { ...changed, paths: changed.paths.filter((path) => projectInputs.has(path)), aliases: [], folders: [] },
  );
}

function connectEcosystem(planning: PlanningContext, project: ComparedProject): ChangedProject {
  const { head } = project.sides;
  return {
    ...project,
    scope: planning.scope,
    isExcluded: (path) => head?.context.isExcluded(path) ?? false,
    askEcosystem: (path) => askEcosystem(project, 'findAffectedUnits', path),
    findAffectedTests: async (path) => (await askEcosystem(project, 'findAffectedTests', path)) ?? [],
    scanInputs: (side) => scanProject(planning, project.sides[side]),
    planWithoutEntries: async () =>
      head?.context.entries.length ? (await planWithoutEntries(head)).plan : undefined,
  };
}

async function askEcosystem(
  { plan, sides }: ComparedProject,
  question: 'findAffectedUnits' | 'findAffectedTests',
  path: string,
): Promise<readonly string[] | undefined> {
  const { head, base } = sides;
  if (!head || !base) return undefined;
  try {
    return await head.ecosystem[question]?.(
      path,
      { ...head.context, graph: head.graph },
      { ...base.context, graph: base.graph },
    );
  } catch (error) {
    // A file that cannot be parsed may have changed anything.
    if (error instanceof InputError) return [...plan.units.keys()];
    throw error;
  }
}

async function scanProject(
  planning: PlanningContext,
  project: PlannedProject | undefined,
): Promise<ProjectScan> {
  return project ? scanEveryUnit(planning, project) : new Map();
}
