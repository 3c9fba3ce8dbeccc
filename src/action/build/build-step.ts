// `command: build` is the whole of a stage job: it installs, builds the job's units, and passes their outputs on.
import type { PlannedUnit } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { showUnitPath } from '../../analysis/stages/matrix.js';
import { listUnitsWithJobs } from '../../analysis/stages/selection.js';
import { addTo } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { showFolder } from '../../common/paths.js';
import { count } from '../../common/wording.js';
import { CONFIG_FILE } from '../../config/settings.js';
import { type ProjectRecipe, readRecipes } from '../../pipeline/recipes.js';
import { createNoProjectError, findProjects } from '../../projects/find.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { planProjects } from '../../projects/projects.js';
import { openCheckout } from '../base/checkout.js';
import { installWithPackageCaches } from '../cache/package-caches.js';
import type { Inputs } from '../event/inputs.js';
import { info } from '../runner/log.js';
import type { Step } from '../step.js';
import { runCommands } from './commands.js';
import {
  canBelongTo,
  createMissingUnitError,
  type JobEntry,
  type JobUnit,
  readJobEntry,
} from './job-entry.js';
import { buildInOrder, type UnitsByProject } from './ordered-build.js';
import { refusePrivilegedEvent, runTasks } from './run-step.js';
import { StageOutputs } from './stage-outputs.js';

/** What one job has to do. */
interface Work {
  readonly projects: readonly ProjectRecipe[];
  /** The units that the commands of a recipe build. */
  readonly recipeUnits: UnitsByProject;
  /** The units that are built as tasks. `all` stands for every task. */
  readonly taskUnits: readonly JobUnit[] | 'all';
}

/** Runs `command: build`, and returns whether every unit was built. */
export async function runBuildStep(step: Step, inputs: Inputs): Promise<boolean> {
  const { host } = step;
  refusePrivilegedEvent(host);
  const entry = inputs.job === undefined ? undefined : readJobEntry(inputs.job, inputs.planFile);
  const planning = await openCheckout(host, inputs);
  let isBuilt = false;
  // The caches are saved after the build, because Cargo, Go and others download while they build.
  await installWithPackageCaches(step.cache, planning, inputs.cache, async () => {
    const work = await findWork(planning, entry);
    if (!(await install(planning, work))) return false;
    isBuilt = await buildWithRecipes(step, inputs, planning, work, entry?.id);
    if (isBuilt && hasTasks(work)) {
      // The install may have added files, so the checkout is read again.
      const installed = await openCheckout(host, inputs);
      isBuilt = await runTasks(
        step,
        inputs,
        installed,
        work.taskUnits === 'all' ? undefined : work.taskUnits,
      );
    }
    return true;
  });
  return isBuilt;
}

/** Without an entry, the job builds everything. */
async function findWork(planning: PlanningContext, entry: JobEntry | undefined): Promise<Work> {
  const planned = await planProjects(planning, await findProjects(planning));
  if (planned.length === 0) throw createNoProjectError(planning);
  const projects = await readRecipes(planning, planned);
  const recipeUnits = new Map<ProjectRecipe, PlannedUnit[]>();
  if (!entry) {
    const plans = projects.map(({ plan }) => plan);
    for (const project of projects.filter(({ usesTasks }) => !usesTasks)) {
      for (const unit of listUnitsWithJobs(project.plan, plans)) addTo(recipeUnits, project, unit);
    }
    return { projects, recipeUnits, taskUnits: projects.some(({ usesTasks }) => usesTasks) ? 'all' : [] };
  }
  if (planning.settings.tasks.length > 0) return { projects, recipeUnits, taskUnits: entry.units };

  const taskUnits: JobUnit[] = [];
  for (const wanted of entry.units) {
    const owners = projects.filter(({ plan }) => {
      const unit = plan.units.get(wanted.name);
      return unit && canBelongTo(wanted, plan) && (wanted.path ?? showUnitPath(unit)) === showUnitPath(unit);
    });
    if (owners.length === 0) throw createMissingUnitError(wanted);
    for (const owner of owners) {
      const { ecosystem, folder, units } = owner.plan;
      if (owner.usesTasks) taskUnits.push({ name: wanted.name, ecosystem, project: showFolder(folder) });
      else addTo(recipeUnits, owner, units.get(wanted.name) as PlannedUnit);
    }
  }
  return { projects, recipeUnits, taskUnits };
}

function hasTasks({ taskUnits }: Work): boolean {
  return taskUnits === 'all' || taskUnits.length > 0;
}

function install(planning: PlanningContext, work: Work): Promise<boolean> {
  // A task may use the tools of any project.
  const projects = hasTasks(work) ? work.projects : [...work.recipeUnits.keys()];
  const commands = projects.flatMap(({ recipe }) => recipe.install ?? []);
  const distinct = new Map(commands.map((command) => [JSON.stringify(command), command]));
  return runCommands(planning, [...distinct.values()]);
}

async function buildWithRecipes(
  step: Step,
  inputs: Inputs,
  planning: PlanningContext,
  { projects, recipeUnits }: Work,
  jobId: string | undefined,
): Promise<boolean> {
  const orderedUnits = new Map<ProjectRecipe, readonly PlannedUnit[]>();
  for (const [project, units] of recipeUnits) {
    const { plan, recipe } = project;
    if (recipe.buildEach) {
      orderedUnits.set(project, units);
      continue;
    }
    if (!recipe.buildTogether) {
      throw new InputError(
        `No command is known that builds ${projectTitle(plan)}. Add one under "units" in ${CONFIG_FILE}.`,
      );
    }
    const commands = recipe.buildTogether(units);
    if (commands.length === 0) info(`There is nothing to run for ${count(units.length, plan.words.unit)}.`);
    if (!(await runCommands(planning, commands))) return false;
  }
  // Even a job without such units takes part, because later jobs stop looking at the first job that saved nothing.
  if (!projects.some(({ recipe, usesTasks }) => recipe.buildEach && !usesTasks)) return true;
  const outputs = inputs.cache === 'false' ? undefined : StageOutputs.open(step.cache, planning, jobId);
  return buildInOrder(planning, orderedUnits, outputs);
}
