// `schedule FOLDER [FLAGS]`: the estimated time of the stages against the lower bound and against cutting by level.
// `schedule`: the same for a random workspace, and how the scheduler's own time grows with the number of units.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { buildplan, median, printTable, runOnce } from '../measure.mjs';

const STAGES = [3, 6, 12];
const SIZES = [1000, 10_000, 50_000];
const PARTS = [
  'src/analysis/stages/matrix.ts',
  'src/analysis/stages/baseline.ts',
  'src/analysis/stages/workload.ts',
  'test/support/graphs.ts',
  'test/support/schedules.ts',
];

export async function run([folder, ...flags]) {
  const parts = await loadParts();
  if (folder !== undefined) return compare(parts, ...readFolder(parts, folder, flags));
  const random = parts.makeTestPlan(parts.layeredGraph(600, 16, 2));
  compare(parts, random);
  printTable(
    ['Units in 40 levels', 'CPU time to schedule', 'For each unit'],
    SIZES.map((size) => {
      const plan = parts.makeTestPlan(parts.layeredGraph(size, 40, 3));
      const seconds = median(Array.from({ length: 5 }, () => cpuSeconds(() => parts.makeTestSchedule(plan))));
      return [size, `${seconds.toFixed(2)} s`, `${Math.round((1e6 * seconds) / size)} µs`];
    }),
  );
}

/** The baseline is no part of the CLI or the library, so it is bundled from the source. */
async function loadParts() {
  const scratch = mkdtempSync(join(tmpdir(), 'buildplan-bench-'));
  const outfile = join(scratch, 'parts.mjs');
  const contents = PARTS.map((path) => `export * from './${path}';`).join('\n');
  const resolveDir = fileURLToPath(new URL('../../..', import.meta.url));
  try {
    await build({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', format: 'esm', outfile });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** The largest graph that fills the folder's matrix, with the times that the CLI gives its units. */
function readFolder({ makeTestPlan }, cwd, flags) {
  const json = (name) =>
    JSON.parse(runOnce({ name, command: buildplan(name, '--json', '--offline', ...flags), cwd }).stdout);
  const timed = Object.values(json('matrix').jobs).flatMap(({ units }) => units);
  const seconds = new Map(timed.map((unit) => [unit.name, unit.seconds]));
  const [units] = json('plan')
    .projects.map(({ buildOrder }) => buildOrder.filter(({ name }) => seconds.has(name)))
    .sort((left, right) => right.length - left.length);
  return [
    makeTestPlan(Object.fromEntries(units.map(({ name, deps }) => [name, deps]))),
    (name) => seconds.get(name),
  ];
}

function compare(parts, plan, secondsOf) {
  const { DEFAULT_MAX_JOBS: maxJobs, DEFAULT_STARTUP_SECONDS: startupSeconds } = parts;
  console.log(
    `${plan.units.size} units in ${plan.depth} levels, ${maxJobs} jobs, ${startupSeconds} s to start\n`,
  );
  printTable(
    ['Stages', 'Lower bound', 'buildplan, against the bound', 'By level, against the bound'],
    STAGES.map((stages) => {
      const limits = { stages, maxJobs, startupSeconds };
      const { units, seconds, lowerBoundSeconds: bound } = parts.makeTestSchedule(plan, limits, secondsOf);
      const workload = parts.buildWorkload(units, () => 0, limits);
      const byLevel = parts.layOutByLevel(workload, limits).seconds;
      return [stages, `${Math.round(bound)} s`, (seconds / bound).toFixed(2), (byLevel / bound).toFixed(2)];
    }),
  );
}

function cpuSeconds(work) {
  const started = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(started);
  return (user + system) / 1e6;
}
