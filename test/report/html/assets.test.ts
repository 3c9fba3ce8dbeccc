import { expect, test } from 'vitest';
import { SCRIPT, STYLE } from '#generated/page-assets';

test("nothing in the page's script or styles ends its element or parses text as markup", () => {
  expect(SCRIPT + STYLE).not.toMatch(/<\/script|<\/style|<!--|innerHTML|outerHTML|insertAdjacentHTML/i);
});
