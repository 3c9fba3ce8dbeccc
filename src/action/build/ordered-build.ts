// Builds units that need the outputs of their dependencies. Those outputs come from the jobs of earlier stages.
// A dependency that no job built, or whose outputs are no longer in the cache, is built here first.
import type { Plan, PlannedUnit } from '../../analysis/plan/plan.js';
import { errorMessage } from '../../common/errors.js';
import type { ProjectRecipe } from '../../pipeline/recipes.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { info } from '../runner/log.js';
import { type FileStates, findChanges, scanFiles } from './changed-files.js';
import { runCommands } from './commands.js';
import type { StageOutputs } from './stage-outputs.js';

export type UnitsByProject = ReadonlyMap<ProjectRecipe, readonly PlannedUnit[]>;

interface UnitBuild {
  /** This names the unit among those of all projects. */
  readonly id: string;
  readonly project: ProjectRecipe;
  readonly unit: PlannedUnit;
  /** The job was not asked for this unit, but needs its outputs. */
  readonly isDependency: boolean;
}

/** Returns whether every command succeeded. Without `outputs`, nothing is shared with other jobs. */
export async function buildInOrder(
  planning: PlanningContext,
  unitsByProject: UnitsByProject,
  outputs: StageOutputs | undefined,
): Promise<boolean> {
  const builds = [...unitsByProject].flatMap(([project, units]) => listBuilds(project, units));
  const dependencies = builds.filter(({ isDependency }) => isDependency);
  const restored = await outputs?.restore(dependencies.map(({ id }) => id));
  const shouldSave = outputs !== undefined && isNeededByAnotherJob(builds);
  const filesBefore = shouldSave ? tryToScanFiles(planning) : undefined;

  const built: string[] = [];
  for (const { id, project, unit, isDependency } of builds) {
    if (isDependency && restored?.has(id)) continue;
    const commands = project.recipe.buildEach?.(unit) ?? [];
    if (commands.length === 0) info(`${unit.name} has no build command.`);
    else if (isDependency) info(`Building the dependency ${unit.name}, as no earlier stage passed it on.`);
    else info(`Building ${unit.name}.`);
    if (!(await runCommands(planning, commands))) return false;
    if (commands.length > 0) built.push(id);
  }
  const filesAfter = filesBefore && built.length > 0 ? tryToScanFiles(planning) : undefined;
  const changes = filesBefore && filesAfter && findChanges(filesBefore, filesAfter);
  await outputs?.save(changes && { units: built, changes });
  return true;
}

/** A folder that cannot be read, such as one that a container made, must not fail a good build. */
function tryToScanFiles({ snapshot, host }: PlanningContext): FileStates | undefined {
  try {
    return scanFiles(snapshot.root);
  } catch (error) {
    host.warn(`The outputs cannot be listed, so later jobs will build them again: ${errorMessage(error)}`);
    return undefined;
  }
}

/** Returns the units and their dependencies, in build order. Within a level, the dependencies come first. */
function listBuilds(project: ProjectRecipe, units: readonly PlannedUnit[]): UnitBuild[] {
  const { plan, recipe } = project;
  const own = new Set(units);
  const needed = new Set(units);
  // A set's iterator also visits the members that are added on the way.
  for (const unit of needed) {
    for (const dependency of listNeededUnits(plan, unit)) needed.add(dependency);
  }
  return [...plan.units.values()]
    .filter((unit) => own.has(unit) || (needed.has(unit) && recipe.buildEach?.(unit).length))
    .sort((left, right) => left.level - right.level || Number(own.has(left)) - Number(own.has(right)))
    .map((unit) => ({
      id: JSON.stringify([plan.ecosystem, plan.folder, unit.name]),
      project,
      unit,
      isDependency: !own.has(unit),
    }));
}

/** A weak edge to a higher level points at a unit that is built later, so it cannot be waited for. */
function listNeededUnits(plan: Plan, unit: PlannedUnit): PlannedUnit[] {
  return [...unit.deps, ...unit.weakDeps]
    .map((name) => plan.units.get(name) as PlannedUnit)
    .filter(({ level }) => level <= unit.level);
}

/** Returns whether a unit that this job does not build depends on one that it does. */
function isNeededByAnotherJob(builds: readonly UnitBuild[]): boolean {
  const here = new Set(builds.map(({ unit }) => unit));
  const plans = new Set(builds.map(({ project }) => project.plan));
  return [...plans].some((plan) =>
    [...plan.units.values()].some(
      (unit) => !here.has(unit) && listNeededUnits(plan, unit).some((dependency) => here.has(dependency)),
    ),
  );
}
