import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findFeedbackEdges } from '../../src/graph/feedback.js';

interface Edge {
  from: number;
  to: number;
  isMarked: boolean;
}

const graphs = (size: number, maxLength: number) =>
  fc.uniqueArray(fc.record({ from: fc.nat(size - 1), to: fc.nat(size - 1), isMarked: fc.boolean() }), {
    selector: ({ from, to }) => `${from} ${to}`,
    maxLength,
    size: 'max',
  });

function isOnLoop(edge: Edge, edges: Edge[]) {
  const reached = new Set([edge.to]);
  for (const node of reached) for (const { from, to } of edges) if (from === node) reached.add(to);
  return reached.has(edge.from);
}

function breaks(cut: Edge[], edges: Edge[]) {
  const left = edges.filter((edge) => !cut.includes(edge));
  return !left.some((edge) => edge.isMarked && isOnLoop(edge, left));
}

function solve(edges: Edge[], steps: number, among?: 'marked') {
  const size = Math.max(0, ...edges.flatMap(({ from, to }) => [from + 1, to + 1]));
  const edgeAt = (from: number, to: number) => edges.find((edge) => edge.from === from && edge.to === to);
  const next = Array.from({ length: size }, (_, node) =>
    edges.flatMap(({ from, to }) => (from === node ? [to] : [])).sort((left, right) => left - right),
  );
  return findFeedbackEdges(next, (from, to) => edgeAt(from, to).isMarked, steps, among).map((link) =>
    edgeAt(...link),
  );
}

/** Fewer edges first, then fewer unmarked ones. */
const costOf = (cut: Edge[]) => 100 * cut.length + cut.filter((edge) => !edge.isMarked).length;

function leastCost(edges: Edge[], candidates: Edge[]) {
  const subsets = Array.from({ length: 2 ** candidates.length }, (_, bits) =>
    candidates.filter((_, index) => bits & (1 << index)),
  );
  return costOf(
    subsets.sort((left, right) => costOf(left) - costOf(right)).find((cut) => breaks(cut, edges)),
  );
}

describe('the removal set', () => {
  it('is as small as brute force finds, prefers marked edges, and spares the old loops', () => {
    const property = fc.property(graphs(6, 12), (edges) => {
      const unmarked = edges.filter((edge) => !edge.isMarked);
      const candidates = edges.filter((edge) => edge.isMarked || !isOnLoop(edge, unmarked));
      const cut = solve(edges, 1e6);
      expect(breaks(cut, edges)).toBe(true);
      expect(candidates).toEqual(expect.arrayContaining(cut));
      expect(costOf(cut)).toBe(leastCost(edges, candidates));
    });
    fc.assert(property, { numRuns: 400 });
  });

  it('is as small as brute force finds among the marked edges alone', () => {
    const property = fc.property(graphs(6, 16), (edges) => {
      const cut = solve(edges, 1e6, 'marked');
      expect(breaks(cut, edges)).toBe(true);
      expect(costOf(cut)).toBe(
        leastCost(
          edges,
          edges.filter((edge) => edge.isMarked),
        ),
      );
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('still breaks every loop when the budget runs out', () => {
    fc.assert(
      fc.property(graphs(25, 120), fc.nat(500), (edges, steps) => {
        const marked = solve(edges, steps, 'marked');
        expect(breaks(solve(edges, steps), edges)).toBe(true);
        expect(breaks(marked, edges)).toBe(true);
        expect(marked.filter((edge) => !edge.isMarked)).toEqual([]);
      }),
    );
  });

  it('holds no needless edge in a graph too large for the exact search', () => {
    fc.assert(
      fc.property(graphs(15, 90), (some) => {
        const edges = some.map((edge) => ({ ...edge, isMarked: true }));
        const cut = solve(edges, 20_000);
        expect(cut.filter((_, index) => breaks(cut.toSpliced(index, 1), edges))).toEqual([]);
      }),
      { numRuns: 40 },
    );
  });
});
