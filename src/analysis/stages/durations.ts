// Estimates how long each unit takes to build.
import type { Plan, PlannedUnit } from '../plan/plan.js';

export interface DurationSources {
  /** Returns the duration that the config file sets for this unit, if any. */
  getConfiguredSeconds(unit: PlannedUnit): number | undefined;
  /** Returns how long the unit took when it last ran, if that is known. */
  getRecordedSeconds(plan: Plan, unit: string): number | undefined;
  /** Returns the size of the unit's files, in bytes. */
  measureSize(unit: PlannedUnit): number;
}

// These are guesses, not measurements. With the default start-up cost, one package or a few hundred files are
// worth a job. The ceiling keeps one generated or vendored file from outweighing all the rest.
const ESTIMATES = {
  file: { secondsPerUnit: 0.05, bytesPerSecond: 100_000, ceiling: 5 },
  package: { secondsPerUnit: 60, bytesPerSecond: 20_000, ceiling: 600 },
} as const;

/** Returns a function for a unit's seconds: the configured ones, else the recorded ones, else an estimate. */
export function createDurationEstimator(
  plan: Plan,
  durations: DurationSources,
): (unit: PlannedUnit) => number {
  const { getConfiguredSeconds, getRecordedSeconds, measureSize } = durations;
  const defaults = ESTIMATES[plan.grain];
  const { secondsPerUnit, bytesPerSecond } = plan.compiler ?? defaults;
  const estimate = (unit: PlannedUnit): number =>
    Math.min(defaults.ceiling, secondsPerUnit + measureSize(unit) / bytesPerSecond);
  let scale: number | undefined;
  return (unit: PlannedUnit): number => {
    const known = getConfiguredSeconds(unit) ?? getRecordedSeconds(plan, unit.name);
    if (known !== undefined) return known;
    scale ??= calibrateEstimates(plan, durations, estimate);
    return estimate(unit) * scale;
  };
}

/** Brings estimates into line with the units of the project that have been timed. */
function calibrateEstimates(
  plan: Plan,
  { getRecordedSeconds }: DurationSources,
  estimate: (unit: PlannedUnit) => number,
): number {
  let recorded = 0;
  let estimated = 0;
  for (const unit of plan.units.values()) {
    const seconds = getRecordedSeconds(plan, unit.name);
    if (seconds === undefined) continue;
    recorded += seconds;
    estimated += estimate(unit);
  }
  return recorded > 0 ? recorded / estimated : 1;
}
