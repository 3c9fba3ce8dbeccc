// `incremental [PACKAGES] [FILES_PER_PACKAGE]`: `buildplan run` beside turbo and wireit, where they are on PATH. All
// run the same command for each package, in a repository of their own. With KEEP=FOLDER the repositories are kept
// there and used again.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildplan, onPath, printRace, printTable, race, runOnce } from '../measure.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
// Drops comments, as a compiler does, and notes that it ran.
const BUILD = 'mkdir -p dist && grep -hv ^// src/*.js > dist/index.js && echo >> "$RAN"';
const QUIET = {
  TURBO_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  npm_config_update_notifier: 'false',
};
const TURBO_JSON = { 'turbo.json': { tasks: { build: { dependsOn: ['^build'], outputs: ['dist/**'] } } } };
// Neither git nor buildplan trusts the times of a file that was written a moment ago.
const SETTLE_MS = 3000;

/** Package 0 is under all others. */
function listDependencies(index) {
  return index === 0 ? [] : [...new Set([(index - 1) >> 1, Math.floor((index - 1) / 3)])];
}

const TOOLS = [
  {
    name: 'turbo',
    program: 'turbo',
    command: ['turbo', 'run', 'build', '--cache=local:rw', '--output-logs=new-only', '--env-mode=loose'],
    rootFiles: TURBO_JSON,
  },
  {
    name: 'wireit',
    program: 'wireit',
    command: ['npm', 'run', 'build'],
    needsRealNpm: true,
    rootFields: (indexes) => ({
      scripts: { build: 'wireit' },
      wireit: { build: { dependencies: indexes.map((index) => `./packages/p${index}:build`) } },
    }),
    fields: (index) => ({
      scripts: { build: 'wireit' },
      wireit: {
        build: {
          command: BUILD,
          files: ['src/**'],
          output: ['dist/**'],
          dependencies: listDependencies(index).map((to) => `../p${to}:build`),
        },
      },
    }),
  },
  // Through npm like turbo, which can start a script in no other way.
  {
    name: 'buildplan, template',
    command: buildplan('run'),
    rootFiles: { 'buildplan.yml': { units: { workspaces: { run: 'npm run build', outputs: ['dist/**'] } } } },
  },
  { name: 'buildplan, turbo.json', command: buildplan('run', '--task', 'build'), rootFiles: TURBO_JSON },
];

function writeRepository(cwd, tool, packageCount, filesPerPackage) {
  const indexes = Array.from({ length: packageCount }, (_, index) => index);
  const root = {
    name: 'root',
    packageManager: 'npm@10.0.0',
    workspaces: ['packages/*'],
    ...tool.rootFields?.(indexes),
  };
  const lock = { lockfileVersion: 3, packages: { '': root } };
  const files = {
    'package.json': root,
    'package-lock.json': lock,
    '.gitignore': 'dist\n.turbo\n.wireit\n',
    ...tool.rootFiles,
  };
  for (const index of indexes) {
    const dependencies = Object.fromEntries(listDependencies(index).map((to) => [`p${to}`, '*']));
    const manifest = { name: `p${index}`, version: '1.0.0', dependencies };
    lock.packages[`packages/p${index}`] = manifest;
    lock.packages[`node_modules/p${index}`] = { resolved: `packages/p${index}`, link: true };
    files[`packages/p${index}/package.json`] = {
      ...manifest,
      scripts: { build: BUILD },
      ...tool.fields?.(index),
    };
    for (let file = 0; file < filesPerPackage; file++) {
      files[`packages/p${index}/src/f${file}.js`] = `export const v${file} = ${index};\n`.repeat(40);
    }
  }
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
}

function commitEverything(cwd) {
  const git = (...args) => execFileSync('git', ['-c', 'gc.auto=0', ...args], { cwd });
  git('init', '-q');
  git('add', '.');
  git('-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', 'commit', '-qm', 'start');
}

/** Starting npm for every package would take minutes. The builds that are not timed use this stand-in instead. */
function withStandInNpm(contender, scratch) {
  if (contender.needsRealNpm) return contender;
  const folder = join(scratch, 'stand-in');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'npm'), `#!/bin/sh\n[ "$1" = run ] || exit 1\n${BUILD}\n`, { mode: 0o755 });
  return { ...contender, env: { ...contender.env, PATH: folder + delimiter + process.env.PATH } };
}

function withEdit(contender, packageIndex, prefix) {
  const path = join(contender.cwd, `packages/p${packageIndex}/src/f0.js`);
  return { ...contender, before: () => appendFileSync(path, `${prefix}${Date.now()};\n`) };
}

function countBuilds(contender) {
  const { RAN } = contender.env;
  rmSync(RAN, { force: true });
  runOnce(contender);
  return existsSync(RAN) ? readFileSync(RAN).length : 0;
}

function expectBuilds(contenders, expected) {
  for (const contender of contenders) {
    const built = countBuilds(contender);
    if (built !== expected) throw new Error(`${contender.name} built ${built} packages, not ${expected}.`);
  }
}

export async function run([packages = '500', files = '10']) {
  const packageCount = Number(packages);
  const scratch = process.env.KEEP
    ? join(process.env.KEEP, `${packages}x${files}`)
    : mkdtempSync(join(tmpdir(), 'buildplan-incremental-'));
  const contenders = TOOLS.filter(({ program }) => !program || onPath(program)).map((tool) => ({
    ...tool,
    cwd: join(scratch, tool.name.replace(/\W+/g, '-')),
    env: { ...QUIET, RAN: join(scratch, 'ran') },
  }));
  try {
    const fresh = contenders.filter(({ cwd }) => !existsSync(cwd));
    for (const contender of fresh) writeRepository(contender.cwd, contender, packageCount, Number(files));
    await sleep(SETTLE_MS);
    for (const { cwd } of fresh) commitEverything(cwd);
    for (const contender of contenders) runOnce(withStandInNpm(contender, scratch));
    await sleep(SETTLE_MS);

    console.log(`${packages} packages of ${files} files. Nothing to do\n`);
    expectBuilds(contenders, 0);
    printRace(race(contenders, ROUNDS));

    console.log('An edit to a package that no other uses\n');
    const editingLeaf = contenders.map((contender) => withEdit(contender, packageCount - 1, ''));
    expectBuilds(editingLeaf, 1);
    printRace(race(editingLeaf, ROUNDS));

    const editingBase = contenders.map((contender) => withEdit(withStandInNpm(contender, scratch), 0, '// '));
    printTable(
      ['A comment in the package under all others', 'Packages built'],
      editingBase.map((contender) => [contender.name, countBuilds(contender)]),
    );
  } finally {
    if (!process.env.KEEP) rmSync(scratch, { recursive: true, force: true });
  }
}
