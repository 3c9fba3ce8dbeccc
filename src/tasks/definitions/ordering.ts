import type { PlannedUnit } from '../../analysis/plan/plan.js';

/** Returns the units to build before this one: its dependencies, and the weak ones that still order the build. */
export function listOrderingDependencies({ deps, edges }: PlannedUnit): readonly string[] {
  const weak = edges.filter(({ ordersBuild }) => ordersBuild).map(({ to }) => to);
  return weak.length === 0 ? deps : [...new Set([...deps, ...weak])];
}
