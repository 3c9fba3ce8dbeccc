import { generateModules } from '../../../.ci/generate.mjs';

export const setup = generateModules;
