import { describeReportOnly } from '../analysis/plan/report-only.js';
import { DEFAULT_STAGES } from '../analysis/stages/matrix.js';
import { unitsWithJobs } from '../analysis/stages/selection.js';
import { showFolder } from '../common/paths.js';
import { formatOptions } from '../config/options.js';
import { CONFIG_FILE } from '../config/settings.js';
import type { PlanningContext } from '../projects/planning-context.js';
import { hasTasks as configuresTasks, type PlannedProject, planAllProjects } from '../projects/projects.js';
import type { ProjectRecipe } from '../workflow/steps.js';
import type { WorkflowSpec } from '../workflow/workflow.js';

/** What a workflow for these projects needs to say. Flags become inputs; the config file speaks for itself. */
export async function describeWorkflow(planning: PlanningContext, action: string): Promise<WorkflowSpec> {
  const { scope, overrides, settings, config, host } = planning;
  const select = overrides.select ?? (config.select === undefined ? 'affected' : undefined);
  const allProjects = await planAllProjects(planning);
  const notice = describeReportOnly(allProjects.map(({ plan }) => plan));
  if (notice !== undefined) host.warn(notice);
  const projects = allProjects.filter(({ isReportOnly }) => !isReportOnly);
  // Naming the ecosystems keeps the workflow's jobs the same when the repository gains another language.
  const detected = [...new Set(projects.map(({ plan }) => plan.ecosystem))];
  const recipes = await recipesOf(projects);
  const hasTasks = configuresTasks(config);
  const unbuilt = recipes.filter((recipe) =>
    hasTasks ? !recipe.isDeclared && !config.units?.[recipe.ecosystem] : recipe.build === undefined,
  );
  for (const ecosystem of new Set(unbuilt.map((recipe) => recipe.ecosystem))) {
    const remedy = hasTasks
      ? `Give a command under "units" in ${CONFIG_FILE}`
      : 'Put a command at the line marked EDIT';
    host.warn(`The workflow does not build the units of "${ecosystem}" yet. ${remedy}.`);
  }
  return {
    action,
    branch: defaultBranch(planning),
    stages: settings.stages ?? DEFAULT_STAGES,
    projectInputs: {
      path: scope === '' ? [] : [scope],
      ecosystem: overrides.ecosystems ?? (settings.ecosystems.length > 0 ? [] : detected),
      entry: overrides.entries ?? [],
      exclude: overrides.exclude ?? [],
      options: formatOptions(overrides.options),
    },
    scheduleInputs: {
      select: select ? [select] : [],
      'max-jobs': overrides.maxJobs ? [String(overrides.maxJobs)] : [],
    },
    recipes,
    hasTasks,
  };
}

async function recipesOf(
  projects: readonly PlannedProject[],
): Promise<(ProjectRecipe & { isDeclared: boolean })[]> {
  const plans = projects.map(({ plan }) => plan);
  const recipes = [];
  for (const { ecosystem, context, plan } of projects) {
    if (plan.units.size > 0 && unitsWithJobs(plan, plans).length === 0) continue;
    const recipe = (await ecosystem.recipe?.(context)) ?? { tools: [] };
    const { isDeclared = false } = ecosystem;
    recipes.push({ ...recipe, ecosystem: plan.ecosystem, project: showFolder(plan.folder), isDeclared });
  }
  return recipes;
}

/** The remote's own word for it, else the first of the usual names that the repository has. */
function defaultBranch({ repository }: PlanningContext): string {
  if ('missing' in repository) return 'main';
  const { git } = repository;
  const remote = git.attempt(['symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD']);
  const exists = (name: string): boolean =>
    Boolean(git.attempt(['rev-parse', '--verify', '--quiet', `refs/heads/${name}`]));
  return (
    remote?.replace('refs/remotes/origin/', '') ||
    ['main', 'master'].find(exists) ||
    git.attempt(['branch', '--show-current']) ||
    'main'
  );
}
