import { expect, test } from 'vitest';
import { findLargestDepthChange } from '../../src/action/outputs.js';

const project = (base: number, head: number, status = 'kept') => ({
  status,
  diff: { depth: { base, head } },
});

test.each([
  ['a decrease beside no change', [project(5, 2), project(4, 4)], -3],
  ['a decrease beside a smaller increase', [project(4, 5), project(5, 2)], -3],
  ['a tie', [project(5, 3), project(3, 5), project(5, 3)], 2],
  ['a new and a removed project', [project(0, 9, 'added'), project(7, 0, 'removed'), project(1, 2)], 1],
  ['no base', [{ status: 'uncompared' }], 0],
])('depth-delta for %s', (_, projects, expected) => {
  expect(findLargestDepthChange(projects as never)).toBe(expected);
});
