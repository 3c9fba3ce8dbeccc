// `page [FOLDER...]`: how long the HTML report takes to open in Chromium, and to switch between its drawings.
// Without a folder, it measures generated repositories of 3,500 modules.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { LANGUAGES, SHAPES, writeLargeRepository } from '../large-repository.mjs';
import { buildplan, median, printTable, runOnce } from '../measure.mjs';

const SIZE = Number(process.env.SIZE ?? 3_500);
const ROUNDS = Number(process.env.ROUNDS ?? 5);

export async function run(folders) {
  const scratch = mkdtempSync(join(tmpdir(), 'buildplan-page-'));
  const args = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND'];
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  try {
    const rows = [];
    for (const { name, cwd, flags } of listRepositories(folders, scratch)) {
      const command = buildplan('graph', '--format', 'html', '--offline', ...flags);
      const { stdout } = runOnce({ name, command, cwd });
      const file = join(scratch, 'report.html');
      writeFileSync(file, stdout);
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++)
        rounds.push(await measurePage(browser, pathToFileURL(file).href));
      const times = ['wall', 'open', 'slowestView'].map((key) => median(rounds.map((round) => round[key])));
      rows.push([
        name,
        `${(stdout.length / 1e6).toFixed(1)} MB`,
        ...times.map((time) => `${time.toFixed(2)} s`),
      ]);
    }
    printTable(['Repository', 'Page', 'Open', 'Open, CPU', 'Slowest other drawing, CPU'], rows);
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const path = process.env.CHROMIUM_PATH ?? onPath.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('No Chromium is on PATH. Install it, or set CHROMIUM_PATH.');
  return path;
}

function listRepositories(folders, scratch) {
  if (folders.length > 0) return folders.map((cwd) => ({ name: cwd, cwd, flags: [] }));
  return Object.entries(SHAPES).map(([name, shape]) => {
    const cwd = join(scratch, name);
    // The page is the same for every language, and Elm needs no search for crashes.
    writeLargeRepository(cwd, LANGUAGES.elm, shape, SIZE);
    return { name, cwd, flags: ['--base', 'main'] };
  });
}

/** CPU time is that of the page's main thread, which other work on the machine hardly changes. */
async function measurePage(browser, url) {
  const page = await browser.newPage({ offline: true });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const readCpuSeconds = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'TaskDuration').value;
  };
  // The second frame starts only when the first has been painted.
  const waitForPaint = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

  await page.goto(url, { timeout: 0 });
  const wall = (await waitForPaint()) / 1000;
  const open = await readCpuSeconds();
  const addresses = await page.$$eval('.views a:not([aria-current]), a.unit-box', (links) => {
    const tabs = links.filter((link) => link.closest('.views'));
    return [...tabs, ...links.slice(-1)].map((link) => link.getAttribute('href'));
  });
  let slowestView = 0;
  for (const address of addresses) {
    const before = await readCpuSeconds();
    await page.evaluate((hash) => location.assign(hash), address);
    await waitForPaint();
    slowestView = Math.max(slowestView, (await readCpuSeconds()) - before);
  }
  // A page that failed to draw would be quick for the wrong reason.
  if (errors.length > 0) throw errors[0];
  await page.close();
  return { wall, open, slowestView };
}
