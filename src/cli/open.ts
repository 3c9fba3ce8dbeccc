import { parseSettings } from '../config/settings.js';
import { openPlanningContext, type PlanningContext } from '../projects/planning-context.js';
import type { Invocation } from './command.js';
import { preloadEcosystems } from './preload.js';

export async function openContextFromFlags({ flags, host }: Invocation): Promise<PlanningContext> {
  const path = flags.getValues('path').at(-1) ?? '.';
  const overrides = parseSettings(flags);
  const [planning] = await Promise.all([
    openPlanningContext({ path, overrides, host }),
    preloadEcosystems(path, overrides.ecosystems),
  ]);
  return planning;
}
