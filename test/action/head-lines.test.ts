import { expect, test } from 'vitest';
import { findLineAfterPatch } from '../../src/action/base/head-lines.js';

test('a line moves with what is added and taken above it', () => {
  const patch =
    '@@ -0,0 +1,2 @@\n+a\n+b\n@@ -2 +3,0 @@\n-c\n@@ -4,0 +6 @@\n+@@ -1,9 +1 @@\n@@ -6,2 +8 @@\n-d\n-e\n+f';
  const lines = [1, 2, 3, 4, 5, 6, 7, 8].map((line) => findLineAfterPatch(patch, line));
  expect(lines).toEqual([3, undefined, 4, 5, 7, undefined, undefined, 9]);
});
