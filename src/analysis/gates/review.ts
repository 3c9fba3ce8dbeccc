import type { Affected } from '../affected/affected.js';
import type { Comparison, ProjectComparison } from '../diff/comparison.js';
import type { Judgement } from './gates.js';

export interface ProjectReview extends ProjectComparison {
  readonly affected: Affected;
}

/** All that one run found out. Every report is made from this. */
export interface Review extends Judgement {
  /** The absolute folder that all paths are relative to. */
  readonly root: string;
  /** The folder that was asked about. */
  readonly scope: string;
  readonly comparison: Comparison;
  readonly projects: readonly ProjectReview[];
}
