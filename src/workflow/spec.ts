import type { ToolStep } from '../model/recipe.js';
import type { Inputs } from './syntax.js';

/** The workflow names this when the user has not said where the action is. */
export const PLACEHOLDER_ACTION = 'OWNER/buildplan@v1';

/** Everything that differs between printed workflows. */
export interface WorkflowSpec {
  /** The value of `uses:` for buildplan's own steps. */
  readonly action: string;
  readonly defaultBranch: string;
  readonly stageCount: number;
  /** These say what to plan. Every buildplan step gets them. */
  readonly projectInputs: Inputs;
  /** These say how to schedule it. Only the plan step gets them. */
  readonly scheduleInputs: Inputs;
  readonly tools: readonly ToolStep[];
  /** Some units are in submodules, so every job checks those out. */
  readonly needsSubmodules: boolean;
  /** The lists of units may be too long for a matrix, so the jobs read them from the plan file. */
  readonly needsPlanFile: boolean;
}
