import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SCRIPT, STYLE } from '#generated/page-assets';

test("nothing in the page's script or styles ends its element or parses text as markup", () => {
  expect(SCRIPT + STYLE).not.toMatch(/<\/script|<\/style|<!--|innerHTML|outerHTML|insertAdjacentHTML/i);
});

test('the script carries the licence of the layout library that it includes', () => {
  expect(SCRIPT).toContain(readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8'));
});
