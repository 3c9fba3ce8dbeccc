// Reads what the scheduler uses to estimate how long a unit takes to build.
import type { Plan, PlannedUnit } from '../analysis/plan/plan.js';
import { matchGlobs } from '../common/globs/globs.js';
import { relativePath } from '../common/paths.js';
import type { PlanningContext } from '../projects/planning-context.js';
import type { Snapshot } from '../snapshot/snapshot.js';

/**
 * Returns a function that looks up a unit's seconds under "durations" in the config file. The unit's exact name wins,
 * and then the last glob that matches its name or path. The name of a package stands for each of its tasks.
 */
export function readConfiguredDurations(
  { config, scope, host, settings }: PlanningContext,
  plans: readonly Plan[],
): (unit: PlannedUnit) => number | undefined {
  const durations = new Map(Object.entries(config.durations ?? {}));
  if (durations.size === 0) return () => undefined;
  const hasNamedTasks = settings.tasks.length > 0;
  const listNames = ({ name, folder, path }: PlannedUnit): string[] => {
    const names = [name, relativePath(scope, folder ?? path)];
    const index = name.indexOf('#');
    // The second form lets `*#test` match a package whose name holds a slash.
    return hasNamedTasks && index !== -1 ? [...names, name.slice(0, index), name.slice(index)] : names;
  };
  const units = plans.flatMap((plan) => [...plan.units.values()]);
  const unitNames = new Set(units.map((unit) => unit.name));
  const secondsByGlob = new Map<PlannedUnit, number>();
  for (const [key, seconds] of durations) {
    if (unitNames.has(key)) continue;
    const matches = matchGlobs([key]);
    const matched = units.filter((unit) => listNames(unit).some(matches));
    for (const unit of matched) secondsByGlob.set(unit, seconds);
    // One config file serves runs with different tasks, so a key may be meant for another run.
    if (matched.length === 0 && !hasNamedTasks && !key.includes('#')) {
      host.warn(`"${key}" under "durations" matches no unit. Correct it or remove it.`);
    }
  }
  return (unit) => durations.get(unit.name) ?? secondsByGlob.get(unit);
}

/** Returns the size in bytes. A package that lists only its manifest as a source is measured by its folder. */
export function measureUnit({ sources, folder }: PlannedUnit, snapshot: Snapshot): number {
  const files = folder && sources.length <= 1 ? snapshot.filesUnder(folder) : sources;
  return files.reduce((sum, path) => sum + snapshot.size(path), 0);
}
