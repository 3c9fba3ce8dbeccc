import type { Plan, PlannedUnit } from '../plan/plan.js';

export interface Weighing {
  /** What the config says of this unit, if anything. */
  configuredSeconds(unit: PlannedUnit): number | undefined;
  /** How long it took when it last ran, if that is known. */
  recordedSeconds(plan: Plan, unit: string): number | undefined;
  /** In bytes. */
  sizeOf(unit: PlannedUnit): number;
}

// Guesses, not measurements. Against the default start-up cost a package is worth a job, and it takes some
// hundred files to be. The ceiling keeps one generated or vendored file from outweighing all the rest.
const ESTIMATES = {
  file: { seconds: 0.05, bytesPerSecond: 100_000, ceiling: 5 },
  package: { seconds: 60, bytesPerSecond: 20_000, ceiling: 600 },
} as const;

/** A unit's time: as configured, else as recorded, else estimated from its size. */
export function weigher(plan: Plan, weighing: Weighing): (unit: PlannedUnit) => number {
  const { configuredSeconds, recordedSeconds, sizeOf } = weighing;
  const { seconds, bytesPerSecond, ceiling } = ESTIMATES[plan.grain];
  const estimate = (unit: PlannedUnit): number => Math.min(ceiling, seconds + sizeOf(unit) / bytesPerSecond);
  let scale: number | undefined;
  return (unit: PlannedUnit): number => {
    const known = configuredSeconds(unit) ?? recordedSeconds(plan, unit.name);
    if (known !== undefined) return known;
    scale ??= recordedOverEstimated(plan, weighing, estimate);
    return estimate(unit) * scale;
  };
}

/** Brings estimates into line with the units of the project that have been timed. */
function recordedOverEstimated(
  plan: Plan,
  { recordedSeconds }: Weighing,
  estimate: (unit: PlannedUnit) => number,
): number {
  let [recorded, estimated] = [0, 0];
  for (const unit of plan.units.values()) {
    const seconds = recordedSeconds(plan, unit.name);
    if (seconds === undefined) continue;
    recorded += seconds;
    estimated += estimate(unit);
  }
  return recorded > 0 ? recorded / estimated : 1;
}
