import type { ProjectReview } from '../../analysis/gates/review.js';
import type { Crash } from '../../analysis/load-order/crashes.js';
import type { EdgeChanges } from '../../analysis/query/edge-changes.js';
import type { CrashData, ProjectData } from './data.js';

// A large cycle can have thousands of crashes, each with a chain through all of it. These limits bound the page's size.
const MAX_CRASHES = 1_000;
const MAX_CHAIN_EDGES = 10_000;

/** New crashes come first, and then live ones, so those are the last to be left out. */
export function buildCrashData(
  { crashes, newCrashes = [] }: ProjectReview,
  changes: EdgeChanges,
): Pick<ProjectData, 'crashes' | 'crashCounts' | 'hasOldCrashes'> {
  const added = new Set(newCrashes.map(identifyCrash));
  const oldCrashes = (crashes ?? []).filter((crash) => !added.has(identifyCrash(crash)));
  const all = [...newCrashes, ...oldCrashes];
  const shown: CrashData[] = [];
  let chainEdges = 0;
  for (const crash of all.slice(0, MAX_CRASHES)) {
    if (chainEdges > MAX_CHAIN_EDGES) break;
    chainEdges += crash.chain.length;
    shown.push(toCrashData(crash, added.has(identifyCrash(crash)), changes));
  }
  return {
    crashes: shown,
    crashCounts: { all: all.length, live: all.filter(({ live }) => live).length },
    hasOldCrashes: crashes !== undefined,
  };
}

function identifyCrash({ path, line, name }: Crash): string {
  return `${path}\0${line}\0${name}`;
}

function toCrashData(crash: Crash, isNew: boolean, changes: EdgeChanges): CrashData {
  const { path, line, name, error, declaration, module, live, entry } = crash;
  const chain = crash.chain.map((link) => ({ ...link, added: changes.isAdded({ ...link, weak: false }) }));
  return { path, line, name, error, declaration, module, live, entry, chain, isNew };
}
