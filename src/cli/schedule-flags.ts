import { DEFAULT_MAX_JOBS, DEFAULT_STAGES } from '../analysis/stages/matrix.js';
import type { Flag } from './command.js';

export const STAGE_FLAGS: Readonly<Record<string, Flag>> = {
  stages: { takes: 'K', about: `How many chained stages to fill. Default: ${DEFAULT_STAGES}` },
  'max-jobs': { takes: 'J', about: `The most jobs in one stage. Default: ${DEFAULT_MAX_JOBS}` },
};
