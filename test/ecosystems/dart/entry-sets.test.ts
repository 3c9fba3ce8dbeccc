import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clusterByEntries } from '../../../src/ecosystems/dart/modules/entry-sets.js';
import { findReachable } from '../../../src/graph/paths.js';

const nodes = fc.array(fc.record({ isEntry: fc.boolean(), targets: fc.array(fc.nat(), { maxLength: 3 }) }), {
  maxLength: 25,
  size: 'max',
});
const normalize = (clusters) => clusters.map((cluster) => cluster.toSorted().join()).sort();

test('clusters are those of the definition, whatever the batch size', () => {
  fc.assert(
    fc.property(nodes, fc.integer({ min: 1, max: 8 }), (drawn, batch) => {
      const next = drawn.map(({ targets }, node) =>
        node === 0 ? [] : [...new Set(targets.map((to) => to % node))],
      );
      const isEntry = drawn.map((node) => node.isEntry);
      const expected = new Map();
      for (const node of next.keys()) {
        const entries = [...next.keys()].filter(
          (entry) => isEntry[entry] && findReachable(next, [entry]).has(node),
        );
        const key = isEntry[node] || entries.length === 0 ? `${node}` : entries.join();
        expected.set(key, [...(expected.get(key) ?? []), node]);
      }
      const found = clusterByEntries(next, isEntry, batch);
      expect(normalize(found.map((cluster) => cluster.nodes))).toEqual(normalize([...expected.values()]));
      expect(found.filter(({ isShared }) => isShared)).toHaveLength(
        [...expected.keys()].filter((key) => key.includes(',')).length,
      );
    }),
    { numRuns: 500 },
  );
});

test('20,000 nodes that each have their own set of entries stay apart', () => {
  const size = 10_000;
  const chain = Array.from({ length: size }, (_, node) => (node === 0 ? [] : [node - 1]));
  const next = [...chain, ...chain.map((_, node) => [node])];
  const isEntry = next.map((_, node) => node >= size);
  // Only the top of the chain has a single entry to join.
  expect(clusterByEntries(next, isEntry)).toHaveLength(2 * size - 1);
});
