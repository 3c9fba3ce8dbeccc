import { parseSettings } from '../config/settings.js';
import { openPlanningContext, type PlanningContext } from '../projects/planning-context.js';
import type { Invocation } from './command.js';

export function openContextFromFlags({ flags, host }: Invocation): Promise<PlanningContext> {
  return openPlanningContext({
    path: flags.valuesOf('path').at(-1) ?? '.',
    overrides: parseSettings(flags),
    host,
  });
}
