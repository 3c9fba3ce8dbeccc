import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findCycles } from '../../src/graph/groups.js';
import { findBestCuts } from '../../src/graph/untangle.js';

const countOnCycles = (next: number[][]) => findCycles(next).flat().length;

test('each cut frees as many nodes as it says, within the limit of edges', () => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(9), { maxLength: 4 }), { minLength: 10, maxLength: 10 });
  fc.assert(
    fc.property(graphs, (unsorted) => {
      let next = unsorted.map((targets) => targets.toSorted());
      const cuts = findBestCuts(next, 3);
      expect(cuts.flatMap(({ links }) => links).length).toBeLessThanOrEqual(3);
      for (const { links, freed } of cuts) {
        const before = countOnCycles(next);
        next = next.map((targets, node) =>
          targets.filter((target) => !links.some(([from, to]) => from === node && to === target)),
        );
        expect(before - countOnCycles(next)).toBe(freed);
        expect(freed).toBeGreaterThan(0);
      }
    }),
    { numRuns: 50 },
  );
});

test('the edge that draws a long chain into a dense knot comes first', () => {
  const knot = [
    [1, 2, 3, 4],
    [0, 2, 3],
    [0, 1, 3],
    [0, 1, 2],
  ];
  const chain = [[5, 6], [6], [7], [0, 1]];
  expect(findBestCuts([...knot, ...chain], 1)).toEqual([{ links: [[0, 4]], freed: 4 }]);
});
