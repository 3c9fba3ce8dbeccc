// Says how a CI job builds each project. `buildplan workflow` and the action's `command: build` both ask here.
import { listUnitsWithJobs } from '../analysis/stages/selection.js';
import { TASKS_ECOSYSTEM } from '../config/settings.js';
import type { Recipe } from '../model/recipe.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { PlannedProject } from '../projects/projects.js';

export interface ProjectRecipe extends PlannedProject {
  readonly recipe: Recipe;
  /** Its units are built as tasks. The recipe then only sets up the tools and installs. */
  readonly usesTasks: boolean;
}

/** Leaves out a project whose units are all built as part of another, such as the modules of a workspace. */
export async function readRecipes(
  { config, settings }: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<ProjectRecipe[]> {
  const plans = projects.map(({ plan }) => plan);
  const recipes: ProjectRecipe[] = [];
  for (const project of projects) {
    const { ecosystem, context, plan } = project;
    if (plan.units.size > 0 && listUnitsWithJobs(plan, plans).length === 0) continue;
    recipes.push({
      ...project,
      recipe: (await ecosystem.createRecipe?.(context)) ?? { tools: [] },
      usesTasks:
        settings.tasks.length > 0 ||
        ecosystem.name === TASKS_ECOSYSTEM ||
        config.units?.[ecosystem.name] !== undefined,
    });
  }
  return recipes;
}
