import * as v from 'valibot';
import type { PlanFile } from '../plan-file.js';
import { matrixKeys } from './matrix.js';
import { planKeys } from './plan.js';

export const planFileSchema: v.GenericSchema<PlanFile> = v.strictObject({ ...planKeys, ...matrixKeys });
