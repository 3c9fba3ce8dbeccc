import { sorted } from '../../../common/order.js';
import type { Dependencies } from '../manifest/manifest.js';
import { satisfies } from '../manifest/versions.js';
import type { Catalogue } from './catalogue.js';

// Backtracking is exponential at worst. Real packages need a few dozen tries.
const MAX_TRIES = 2000;

type Ranges = ReadonlyMap<string, readonly string[]>;

/** Picks versions for a package's ranges as the compiler does: by name in alphabetical order, the newest version first. */
export async function solve(wanted: Dependencies, catalogue: Catalogue): Promise<Dependencies | undefined> {
  let tries = 0;
  const extend = async (chosen: Dependencies, ranges: Ranges): Promise<Dependencies | undefined> => {
    const name = sorted(ranges.keys()).find((candidate) => !chosen.has(candidate));
    if (name === undefined) return chosen;
    for (const version of await catalogue.listCandidates(name, ranges.get(name) ?? [])) {
      tries++;
      if (tries > MAX_TRIES) break;
      const needs = (await catalogue.get(name, version))?.manifest.direct;
      const next = new Map(chosen).set(name, version);
      if (!needs || hasConflict(needs, next)) continue;
      const solution = await extend(next, addRanges(ranges, needs));
      if (solution) return solution;
    }
    return undefined;
  };
  return extend(new Map(), addRanges(new Map(), wanted));
}

function hasConflict(needs: Dependencies, chosen: Dependencies): boolean {
  return [...needs].some(
    ([name, range]) => chosen.has(name) && !satisfies(chosen.get(name) as string, range),
  );
}

function addRanges(ranges: Ranges, needs: Dependencies): Ranges {
  const result = new Map(ranges);
  for (const [name, range] of needs) result.set(name, [...(ranges.get(name) ?? []), range]);
  return result;
}
