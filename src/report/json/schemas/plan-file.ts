import * as v from 'valibot';
import type { PlanFile } from '../plan-file.js';
import { matrixKeys } from './matrix.js';
import { storedProject } from './plan.js';

export const planFileSchema: v.GenericSchema<Omit<PlanFile, 'projects'>> = v.strictObject({
  ...matrixKeys,
  projects: v.array(storedProject),
});
