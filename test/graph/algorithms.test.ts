import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildGraph, reversed } from '../../src/graph/digraph.js';
import { findCycles, findGroups, findLevels } from '../../src/graph/groups.js';
import { Heap } from '../../src/graph/heap.js';
import { postOrder, sortTopologically } from '../../src/graph/order.js';
import {
  findLongestChain,
  findReachable,
  findShortestLoopThrough,
  findShortestPath,
} from '../../src/graph/paths.js';

const rising = (list) => [...list].sort((left, right) => left - right);
const graphs = fc.integer({ min: 1, max: 9 }).chain((size) =>
  fc.array(fc.uniqueArray(fc.nat(size - 1), { maxLength: 3 }).map(rising), {
    minLength: size,
    maxLength: size,
  }),
);
const holds = (property) => fc.assert(fc.property(graphs, property), { numRuns: 400 });

/** Floyd and Warshall: the fewest edges, at least one, from each node to each. */
function distances(next) {
  const table = next.map((targets) => next.map((_, to) => (targets.includes(to) ? 1 : Infinity)));
  for (const via of next.keys()) {
    for (const row of table)
      for (const to of next.keys()) row[to] = Math.min(row[to], row[via] + table[via][to]);
  }
  return table;
}

function groupsByBruteForce(next) {
  const table = distances(next);
  return next.map((_, node) =>
    [...next.keys()].filter((other) => other === node || table[node][other] + table[other][node] < Infinity),
  );
}

function levelByBruteForce(next, node, groups = groupsByBruteForce(next)) {
  const below = groups[node]
    .flatMap((member) => next[member])
    .filter((target) => !groups[node].includes(target));
  return Math.max(-1, ...below.map((target) => levelByBruteForce(next, target, groups))) + 1;
}

const followsEdges = (next, path) => path.slice(1).every((node, index) => next[path[index]].includes(node));

describe('against brute force', () => {
  test('post-order equals the recursive definition', () =>
    holds((next) => {
      const order = [];
      const marked = new Set();
      const visit = (node) => {
        if (marked.has(node)) return;
        marked.add(node);
        next[node].forEach(visit);
        order.push(node);
      };
      [...next.keys()].forEach(visit);
      expect(postOrder(next)).toEqual(order);
    }));

  test("Kahn's order takes the smallest ready node each time", () =>
    holds((next) => {
      const order = [];
      const firstReady = () =>
        next.findIndex((targets, node) => !order.includes(node) && targets.every((to) => order.includes(to)));
      while (firstReady() !== -1) order.push(firstReady());
      expect(sortTopologically(next)).toEqual({
        order,
        stuck: [...next.keys()].filter((node) => !order.includes(node)),
      });
    }));

  test('groups are the sets of nodes that reach each other, dependencies first', () =>
    holds((next) => {
      const { members, groupOf } = findGroups(next);
      expect(groupOf.map((group) => members[group])).toEqual(groupsByBruteForce(next));
      expect(next.every((targets, from) => targets.every((to) => groupOf[to] <= groupOf[from]))).toBe(true);
    }));

  test('a node is in a cycle exactly when it reaches itself', () =>
    holds((next) => {
      const table = distances(next);
      expect(rising(findCycles(next).flat())).toEqual(
        [...next.keys()].filter((node) => table[node][node] < Infinity),
      );
    }));

  test('levels', () =>
    holds(
      (next) => void expect(findLevels(next)).toEqual(next.map((_, node) => levelByBruteForce(next, node))),
    ));

  test('reach, forward and reversed', () =>
    holds((next) => {
      const table = distances(next);
      expect(rising(findReachable(next, [0]))).toEqual(
        [...next.keys()].filter((to) => to === 0 || table[0][to] < Infinity),
      );
      expect(rising(findReachable(reversed(next), [0]))).toEqual(
        [...next.keys()].filter((from) => from === 0 || table[from][0] < Infinity),
      );
    }));

  test('shortest paths and loops are real and shortest', () =>
    holds((next) => {
      const table = distances(next);
      for (const from of next.keys()) {
        for (const to of next.keys()) {
          const path = findShortestPath(next, from, to);
          expect((path?.length ?? Infinity) - 1).toBe(table[from][to]);
          if (path) expect([path[0], path.at(-1), followsEdges(next, path)]).toEqual([from, to, true]);
        }
        for (const to of next[from]) {
          const loop = findShortestLoopThrough(next, [from, to]);
          expect((loop?.length ?? Infinity) - 2).toBe(from === to ? 0 : table[to][from]);
          if (loop)
            expect([loop[0], loop[1], loop.at(-1), followsEdges(next, loop)]).toEqual([from, to, from, true]);
        }
      }
    }));

  test('the longest chain has one node of each level, real links, and the least cost', () =>
    holds((next) => {
      const levels = findLevels(next);
      const groups = groupsByBruteForce(next);
      const costOf = (from, to) => (from * 7 + to) % 3;
      const leastCost = (node) => {
        const steps = groups[node].flatMap((from) =>
          next[from]
            .filter((to) => levels[to] === levels[node] - 1)
            .map((to) => costOf(from, to) + leastCost(to)),
        );
        return steps.length > 0 ? Math.min(...steps) : 0;
      };
      const top = Math.max(...levels);
      const { nodes, links } = findLongestChain(next, { costOf });

      expect(nodes.map((node) => top - levels[node])).toEqual([...Array(top + 1).keys()]);
      expect(
        links.every(([from, to], index) => next[from].includes(to) && groups[nodes[index]].includes(from)),
      ).toBe(true);
      expect(links.reduce((sum, [from, to]) => sum + costOf(from, to), 0)).toBe(
        Math.min(...[...next.keys()].filter((node) => levels[node] === top).map(leastCost)),
      );
      expect(findLongestChain(next, { start: 0 }).nodes).toHaveLength(levels[0] + 1);
    }));

  test('the heap sorts', () =>
    fc.assert(
      fc.property(fc.array(fc.integer()), (values) => {
        const heap = new Heap<number>((left, right) => left - right);
        for (const value of values) heap.push(value);
        expect(values.map(() => heap.pop())).toEqual(rising(values));
        expect(heap.pop()).toBeUndefined();
      }),
    ));
});

test('nodes are numbered by code point, whatever order they come in', () => {
  const graph = buildGraph(
    new Map([
      ['b', ['a', 'B', 'a', 'absent']],
      ['a', []],
      ['B', []],
    ]),
  );
  expect(graph).toMatchObject({ names: ['B', 'a', 'b'], next: [[], [], [0, 1]] });
});

test('a chain and a ring of 100,000 nodes need no deep stack', () => {
  const size = 100_000;
  const chain = Array.from({ length: size }, (_, node) => (node + 1 < size ? [node + 1] : []));
  const ring = chain.with(size - 1, [0]);

  expect(postOrder(chain)[0]).toBe(size - 1);
  expect(findLongestChain(chain).nodes).toHaveLength(size);
  expect(findCycles(ring)[0]).toHaveLength(size);
  expect(findShortestLoopThrough(ring, [0, 1])).toHaveLength(size + 1);
});
