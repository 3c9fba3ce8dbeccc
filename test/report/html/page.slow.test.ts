import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { diffPlans } from '../../../src/analysis/diff/diff.js';
import { checkGates } from '../../../src/analysis/gates/gates.js';
import { renderHtml } from '../../../src/report/html/page.js';
import { runCli } from '../../support/cli.js';
import { ELM_APP, elmModule } from '../../support/elm.js';
import { makeTestPlan } from '../../support/graphs.js';
import { launchBrowser, openPage, skipsBrowser } from '../../support/reports/browser.js';
import { makeRepository } from '../../support/repository.js';
import { CRASHING_CHANGE, SHOP } from './shop.js';

const BLOB_URL = 'http://127.0.0.1/blob/head';

/** Returns the page for projects that are given as `[before, after]`. */
function buildPage(sides: Record<string, Record<string, string[]>[]>, context = {}) {
  const projects = Object.entries(sides).map(([folder, graphs]) => {
    const [base, plan] = graphs.map((graph) => makeTestPlan(graph, { folder }));
    return { base, plan, status: 'kept', diff: diffPlans(base, plan), affected: new Map() };
  });
  const comparison = { kind: 'compared', commit: 'c0ffee'.repeat(6), changes: [] };
  const results = checkGates(comparison, projects, {
    failOn: ['new-cycle'],
    scope: '',
    projectGates: [],
    waivers: [],
  });
  const review = { root: '/', scope: '', comparison, relaxedRules: [], ...results };
  return renderHtml(review, { reproduce: ['diff'], ...context });
}

/** Returns the CLI's page for a change that makes Api import Page. */
async function cyclePage(args: string[] = [], files = {}) {
  const change = {
    'src/Api.elm': elmModule('Api', ['Util', 'Page']),
    ...files,
  };
  const folder = makeRepository(ELM_APP, change);
  return (await runCli(folder, ['graph', '--format', 'html', '--base', 'main', '--offline', ...args])).stdout;
}

const region = (page, name: string) => page.getByRole('region', { name, exact: true });
const selected = (page) => page.locator('.panel:visible h2').allTextContents();
const neighbours = (page, name: string) =>
  page.getByRole('group', { name }).locator('a.name').allTextContents();
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

const drawn = (page) => page.locator('.box > title').allTextContents();
const focusedBox = (page) => page.locator('.box:focus > title').textContent();

async function search(page, text: string) {
  await page.keyboard.press('/');
  await page.keyboard.insertText(text);
}

describe.skipIf(skipsBrowser)('the report in Chromium', () => {
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  test('shows the verdict, the fix, the levels, the chain and the stages', async () => {
    const { page } = await openPage(browser, await cyclePage());
    expect(await page.locator('main > :first-child').innerText()).toMatch(/^Failed.*cycle/s);
    const changes = region(page, 'What changed');
    expect(await changes.innerText()).toMatch(/To undo it, remove 1 import\s+Api → Page\s+src\/Api.elm:4/);
    expect(await changes.locator('.trail .name').allTextContents()).toEqual(['Api', 'Page', 'Api']);
    expect(await region(page, 'Levels').locator('.amount').allTextContents()).toEqual(['1', '2', '1']);
    const chain = region(page, 'Longest chain').locator('.name');
    expect(await chain.allTextContents()).toEqual(['Main', 'Page', 'Api', 'Util']);
    await region(page, 'Stages').locator('summary').click();
    await eventually(() => region(page, 'Stages').locator('.name').count()).toBe(4);
  });

  test('shows dependencies and dependents on a click, and Back returns', async () => {
    const { page } = await openPage(browser, await cyclePage(['--focus', 'src/Main.elm']));
    expect(await selected(page)).toEqual(['Main']);
    await page.locator('.panel').getByRole('link', { name: 'Page' }).click();
    await eventually(() => selected(page)).toEqual(['Page']);
    expect(await neighbours(page, 'Depends on')).toEqual(['Api']);
    expect(await neighbours(page, 'Needed by')).toEqual(['Main', 'Api']);
    await page.goBack();
    await eventually(() => selected(page)).toEqual(['Main']);
  });

  test('calls out a waiver that the change adds', async () => {
    const config = 'waivers:\n  - cycle: [Api, Page]\n    reason: Until the split.\n';
    const { page } = await openPage(browser, await cyclePage([], { 'buildplan.yml': config }));
    expect(await page.locator('.verdict').innerText()).toMatch(/^Passed.*Until the split/s);
    expect(await region(page, 'What changed').innerText()).toContain('New cycle, waived');
  });

  test('works by keyboard alone', async () => {
    const graph = { app: ['lib/one', '~lib/two'], 'lib/one': [], 'lib/two': [] };
    const { page } = await openPage(browser, buildPage({ '': [graph, graph] }));
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await search(page, 'LIB');
    await press('ArrowDown', 'Enter');
    await eventually(() => selected(page)).toEqual(['lib/two']);
    expect(await page.getByRole('group', { name: 'Needed by' }).innerText()).toMatch(/app.*app.x:2\s+weak/s);
    await press('Tab', 'Tab', 'Enter');
    await eventually(() => selected(page)).toEqual(['app']);
    await press('Escape');
    await eventually(() => selected(page)).toEqual([]);
    // The focus is back in the search box. The graph has six stops, and the first level follows it.
    await press(...Array(7).fill('Tab'), 'Enter');
    await page.locator('.chips').waitFor();
    await press('Tab', 'Enter');
    await eventually(() => selected(page)).toEqual(['lib/one']);
  });

  test('opens on the project that failed, and searches the others too', async () => {
    const quiet = { alone: [] };
    const { page } = await openPage(
      browser,
      buildPage({ first: [quiet, quiet], second: [{ a: [] }, { a: ['a'] }] }),
    );
    const current = () => page.locator('[aria-current=true]').textContent();
    expect(await current()).toContain('second');
    await search(page, 'alone');
    await page.getByRole('option').click();
    await eventually(current).toContain('first');
  });

  test('keeps names as text, and its policy forbids any load', async () => {
    const names = ['</script><script>alert(1)</script>', '<img src=x>', '<!--', '__proto__', 'a&unit=b #%?'];
    const ring = Object.fromEntries(names.map((name, index) => [name, [names.at(index - 1)]]));
    const context = { blobUrl: BLOB_URL, runUrl: 'javascript:alert(1)' };
    const { page, errors } = await openPage(browser, buildPage({ '</title><b>': [{}, ring] }, context));
    for (const name of names) {
      await page.locator('main').getByRole('link', { name, exact: true }).first().click();
      await eventually(() => selected(page)).toEqual([name]);
    }
    expect(await page.locator('.panel > .place').getAttribute('href')).toBe(
      `${BLOB_URL}/a%26unit%3Db%20%23%25%3F.x`,
    );
    expect((await drawn(page)).sort()).toEqual([names[0], names[3], names[4]].sort());
    expect(await page.locator('img, b, a[href^=javascript]').count()).toBe(0);
    expect(errors).toEqual([]);

    await page.evaluate(() => void Object.assign(new Image(), { src: 'data:,' }));
    await eventually(() => errors.join()).toContain("default-src 'none'");
    errors.length = 0;
  });

  test.each(['light', 'dark'] as const)('is readable in %s, and fits a phone', async (colorScheme) => {
    const long = 'folder/'.repeat(30);
    const html = buildPage({ '': [{ gone: [] }, { [long]: ['b'], b: [long], top: ['b'] }] });
    const { page } = await openPage(browser, html, { colorScheme, viewport: { width: 360, height: 700 } });
    const { overflow, pairs } = await page.evaluate(() => {
      const paint = new OffscreenCanvas(1, 1).getContext('2d');
      const channels = (fillStyle) => {
        Object.assign(paint, { fillStyle }).fillRect(0, 0, 1, 1);
        return [...paint.getImageData(0, 0, 1, 1).data];
      };
      const behind = (node) => {
        const { backgroundColor } = getComputedStyle(node);
        return backgroundColor === 'rgba(0, 0, 0, 0)' ? behind(node.parentElement) : backgroundColor;
      };
      return {
        overflow: document.documentElement.scrollWidth - innerWidth,
        pairs: [...document.querySelectorAll('h1, .badge, .muted, .name, .place')].map((node) =>
          [getComputedStyle(node).color, behind(node)].map(channels),
        ),
      };
    });
    expect(overflow).toBe(0);
    const lights = pairs.map((pair) => pair.map(luminance));
    const [text, background] = lights.at(-1);
    expect(text > background).toBe(colorScheme === 'dark');
    const contrasts = lights.map((pair) => (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05));
    expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(4.5);
  });

  test('opens on a new crash, with the closing import and the read marked', async () => {
    const args = ['graph', '--format', 'html', '--base', 'main', '--offline'];
    const { page } = await openPage(
      browser,
      (await runCli(makeRepository(SHOP, CRASHING_CHANGE), args)).stdout,
    );
    expect(await drawn(page)).toEqual([
      'src/main.js: loaded first',
      'src/cart.js: line 2 declares LIMIT',
      'src/prices.js: line 2 reads LIMIT too early',
    ]);
    expect(await page.locator('.arrow.closing-arrow text').textContent()).toBe('prices.js:1');
    expect(await page.locator('.caption').innerText()).toMatch(/New crash.*That throws ReferenceError/s);
    await page.getByRole('link', { name: 'Plan', exact: true }).click();
    await eventually(() => drawn(page)).toEqual([
      'src/main.js',
      'Cycle of 2, cart.js +1: crashes while loading',
    ]);
  });

  test('opens and collapses folders, pans and zooms, by pointer and by keyboard', async () => {
    const leaves = Array.from({ length: 60 }, (_, index) => `lib/part${index % 3}/file${index}`);
    const graph = { app: leaves, ...Object.fromEntries(leaves.map((name) => [name, []])) };
    const { page } = await openPage(browser, buildPage({ '': [graph, graph] }));
    const overview = ['app', 'lib/part0/, 20 modules', 'lib/part1/, 20 modules', 'lib/part2/, 20 modules'];
    expect((await drawn(page)).sort()).toEqual(overview);

    const viewport = page.locator('.viewport');
    const measureWidth = async () => (await page.locator('svg').boundingBox()).width;
    const width = await measureWidth();
    await page.locator('.box[tabindex="0"]').focus();
    for (const key of '+++++') await page.keyboard.press(key);
    expect(await measureWidth()).toBeCloseTo(3 * width, 0);
    // A drag that starts on a box pans the drawing, and does not open the box.
    await page.locator('.unit-box').hover();
    const { x, y, width: boxWidth, height } = await page.locator('.unit-box').boundingBox();
    const scrollTop = await viewport.evaluate((node) => node.scrollTop);
    await page.mouse.move(x + boxWidth / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + boxWidth / 2, y + height / 2 - 30, { steps: 3 });
    await page.mouse.up();
    expect(await viewport.evaluate((node) => node.scrollTop)).toBeCloseTo(scrollTop + 30, 0);
    expect(new URL(page.url()).hash).toBe('');
    await page.getByRole('button', { name: 'Fit' }).click();
    expect(await measureWidth()).toBeCloseTo(width, 0);

    await page.getByRole('link', { name: 'All modules' }).press('Tab');
    expect(await focusedBox(page)).toBe('app');
    await page.keyboard.press('ArrowDown');
    const folder = /^lib\/(part\d)\//.exec(await focusedBox(page))[1];
    await page.keyboard.press('Enter');
    await eventually(() => page.locator('.breadcrumbs a').allTextContents()).toEqual([
      'All modules',
      'lib',
      folder,
    ]);
    await page.locator('.more-box').press('Enter');
    expect(await page.locator('.contents .name').count()).toBe(
      20 - (await page.locator('.unit-box').count()),
    );
    await page.getByRole('link', { name: 'All modules' }).click();
    await eventually(async () => (await drawn(page)).sort()).toEqual(overview);
  });

  test('draws no more of a large graph than it shows', async () => {
    const makeGraph = (isCyclic: boolean) =>
      Object.fromEntries(
        Array.from({ length: 6000 }, (_, index) => [
          `u${index}`,
          index % 2 || isCyclic ? [`u${index ^ 1}`, 'hub'] : ['hub'],
        ]),
      );
    const sides = [false, true].map((isCyclic) => ({ ...makeGraph(isCyclic), hub: [] }));
    const { page } = await openPage(browser, buildPage({ '': sides }));
    expect(await page.locator('.figures').innerText()).toMatch(/6,001.*3,000/s);
    await search(page, 'hub');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Show 200 more of 5,988' }).click();
    expect(await neighbours(page, 'Needed by')).toHaveLength(212);
    expect(await page.locator('*').count()).toBeLessThan(2000);
  });
});

/** Returns the relative luminance, as WCAG defines it. */
function luminance(channels: number[]) {
  const [red, green, blue] = channels.map((channel) =>
    channel <= 10 ? channel / 3294 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
