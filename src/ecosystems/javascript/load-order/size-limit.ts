// Syntax trees take about a hundred times the memory of their text, so only so many cycles can be parsed in one run.
import type { Cycle, PlannedModules } from './module-graph.js';

const MAX_MEMBERS = 2500;
const MAX_BYTES = 20 * 1024 * 1024;
/** Fewer members than this are parsed without asking for their sizes. */
const FEW_MEMBERS = 200;

/** Returns the cycles that do not fit within the limits. The smallest cycles are the first to be kept. */
export function findCyclesOverLimit(modules: PlannedModules): Set<Cycle> {
  const overLimit = new Set<Cycle>();
  if (modules.listMembers().length < FEW_MEMBERS) return overLimit;
  const readSize = (name: string): number =>
    modules.context.snapshot.size(modules.units.get(name)?.path ?? name);
  let memberCount = 0;
  let bytes = 0;
  for (const cycle of modules.cycles.toSorted((left, right) => left.members.length - right.members.length)) {
    memberCount += cycle.members.length;
    if (memberCount <= MAX_MEMBERS) for (const name of cycle.members) bytes += readSize(name);
    if (memberCount > MAX_MEMBERS || bytes > MAX_BYTES) overLimit.add(cycle);
  }
  return overLimit;
}
