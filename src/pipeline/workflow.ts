// Works out what the printed workflow must say for this repository.
import type { Plan } from '../analysis/plan/plan.js';
import { projectTitle } from '../analysis/plan/project-title.js';
import { describeReportOnly } from '../analysis/plan/report-only.js';
import { buildMatrix, DEFAULT_STAGES, type Schedule } from '../analysis/stages/matrix.js';
import { listUnitsWithJobs } from '../analysis/stages/selection.js';
import { isInside } from '../common/paths.js';
import { formatOptions } from '../config/options.js';
import { CONFIG_FILE } from '../config/settings.js';
import { findAllProjects } from '../projects/find.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { type FoundProject, planAllProjects } from '../projects/projects.js';
import { MAX_ENTRY_BYTES } from '../report/json/matrix-outputs.js';
import type { WorkflowSpec } from '../workflow/spec.js';
import type { Inputs } from '../workflow/syntax.js';
import { describeMissingSubmodules, listProblemWarnings } from './plan-warnings.js';
import { type ProjectRecipe, readRecipes } from './recipes.js';
import { reviewChange } from './review.js';
import { scheduleReview } from './schedule.js';

// Every stage makes the workflow longer, so a small repository gets few.
const SMALL_REPOSITORY_UNITS = 20;
const SMALL_REPOSITORY_STAGES = 3;
/** More stages are used only when they cut the estimated time of a full build by this fraction. */
const MIN_SAVING = 0.05;

/** Flags become inputs of the action. What the config file sets is left to that file. */
export async function describeWorkflow(planning: PlanningContext, action: string): Promise<WorkflowSpec> {
  const { scope, overrides, settings, config, host } = planning;
  const allProjects = await planAllProjects(planning);
  const notice = describeReportOnly(allProjects.map(({ plan }) => plan));
  if (notice !== undefined) host.warn(notice);
  const projects = allProjects.filter(({ isReportOnly }) => !isReportOnly);
  for (const warning of projects.flatMap(({ plan }) => listProblemWarnings(plan))) host.warn(warning);
  const recipes = await readRecipes(planning, projects);
  for (const warning of recipes.flatMap(listRecipeWarnings)) host.warn(warning);

  const needsOneJob = recipes.every(({ recipe, usesTasks }) => recipe.needsOneJob && !usesTasks);
  const schedule = await scheduleFullBuild(planning, listStageCounts(planning, recipes, needsOneJob));
  const maxJobs = overrides.maxJobs ?? (needsOneJob && settings.maxJobs === undefined ? 1 : undefined);
  return {
    action,
    defaultBranch: findDefaultBranch(planning),
    stageCount: schedule.stages.length,
    projectInputs: {
      path: scope,
      ...(await chooseEcosystemInputs(planning, projects)),
      task: overrides.tasks?.join(', '),
      entry: overrides.entries?.join('\n'),
      exclude: overrides.exclude?.join('\n'),
      options: formatOptions(overrides.options).join('\n'),
    },
    scheduleInputs: {
      select: overrides.select ?? (config.select === undefined ? 'affected' : undefined),
      'max-jobs': maxJobs?.toString(),
    },
    tools: recipes.flatMap(({ recipe }) => recipe.tools),
    needsSubmodules: projects.some(({ plan }) => usesSubmodule(planning, plan)),
    needsPlanFile: mayOutgrowMatrix(schedule),
  };
}

/** A submodule that holds no unit is not checked out, because it may be private or large. */
function usesSubmodule({ snapshot }: PlanningContext, plan: Plan): boolean {
  const units = [...plan.units.values()];
  return (
    describeMissingSubmodules(plan).length > 0 ||
    snapshot.submodules.some((folder) => units.some(({ path }) => isInside(folder, path)))
  );
}

function listRecipeWarnings({ plan, recipe, usesTasks }: ProjectRecipe): string[] {
  if (usesTasks) return [];
  if (recipe.buildEach || recipe.buildTogether) return recipe.warning ? [recipe.warning] : [];
  return [
    `No command is known that builds ${projectTitle(plan)}, so its jobs will fail. ` +
      `Add one under "units" in ${CONFIG_FILE}.`,
  ];
}

/**
 * Naming the ecosystems keeps the jobs the same when the repository gains another language. But a named ecosystem
 * may find other projects than a detected one, and the input `detect` undoes that.
 */
async function chooseEcosystemInputs(
  planning: PlanningContext,
  projects: readonly FoundProject[],
): Promise<Inputs> {
  const { overrides, settings } = planning;
  if (settings.ecosystems.length > 0) {
    return { ecosystem: overrides.ecosystems?.join(', '), detect: overrides.detect?.toString() };
  }
  const ecosystems = [...new Set(projects.map(({ ecosystem }) => ecosystem.name))];
  const listProjects = async (detect: boolean): Promise<string> => {
    const found = await findAllProjects({ ...planning, settings: { ...settings, ecosystems, detect } });
    return JSON.stringify(found.map(({ ecosystem, context }) => [ecosystem.name, context.folder]));
  };
  const needsDetect =
    projects.some(({ ecosystem }) => ecosystem.skipsNestedWhenNamed) ||
    (await listProjects(false)) !== (await listProjects(true));
  return { ecosystem: ecosystems.join(', '), detect: needsDetect ? 'true' : undefined };
}

/** Lists the numbers of stages that are worth trying, in ascending order. */
function listStageCounts(
  { settings }: PlanningContext,
  recipes: readonly ProjectRecipe[],
  needsOneJob: boolean,
): number[] {
  if (settings.stages !== undefined) return [settings.stages];
  if (needsOneJob || recipes.every(({ plan, usesTasks }) => plan.compiler && !usesTasks)) return [1];
  const plans = recipes.map(({ plan }) => plan);
  const isSmall = plans.flatMap((plan) => listUnitsWithJobs(plan, plans)).length <= SMALL_REPOSITORY_UNITS;
  return Array.from({ length: isSmall ? SMALL_REPOSITORY_STAGES : DEFAULT_STAGES }, (_, index) => index + 1);
}

/** Schedules every unit, in the fewest stages that are about as quick as any other number. */
async function scheduleFullBuild(
  planning: PlanningContext,
  stageCounts: readonly number[],
): Promise<Schedule> {
  const review = await reviewChange(planning, undefined);
  const schedules = stageCounts.map((stages) =>
    scheduleReview({ ...planning, settings: { ...planning.settings, select: 'all', stages } }, review),
  );
  const quickest = Math.min(...schedules.map(({ seconds }) => seconds));
  return schedules.find(({ seconds }) => seconds * (1 - MIN_SAVING) <= quickest) as Schedule;
}

/** Returns whether the units would overflow a matrix entry if they all fell into one job and the repository doubled. */
function mayOutgrowMatrix({ stages }: Schedule): boolean {
  const entries = stages.flatMap(({ jobs }) => buildMatrix(jobs).include);
  return 2 * Buffer.byteLength(JSON.stringify(entries, undefined, 2)) > MAX_ENTRY_BYTES;
}

/** Returns the remote's default branch, or else the first of the usual names that the repository has. */
function findDefaultBranch({ repository }: PlanningContext): string {
  if ('missing' in repository) return 'main';
  const { git } = repository;
  const remoteHead = git.attempt(['symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD']);
  const exists = (name: string): boolean =>
    Boolean(git.attempt(['rev-parse', '--verify', '--quiet', `refs/heads/${name}`]));
  return (
    remoteHead?.replace('refs/remotes/origin/', '') ||
    ['main', 'master'].find(exists) ||
    git.attempt(['branch', '--show-current']) ||
    'main'
  );
}
