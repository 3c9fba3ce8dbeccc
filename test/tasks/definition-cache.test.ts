import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openCachedTasks } from '../../src/pipeline/cached-tasks.js';
import { openTasks } from '../../src/pipeline/open-tasks.js';
import { openWorkingTree } from '../../src/snapshot/working-tree.js';
import { type Files, makeFolder, writeFiles } from '../support/folder.js';
import { createMonorepoFiles } from '../support/monorepo.js';
import { open } from '../support/pipeline.js';
import { git, makeRepository } from '../support/repository.js';

const json = JSON.stringify;
const FILES = {
  ...createMonorepoFiles({ core: [], ui: ['core'], app: [] }, { scripts: { build: 'x' } }),
  'turbo.json': json({ tasks: { build: { dependsOn: ['^build'], outputs: ['dist/**'] } } }),
  'buildplan.yml': 'units: { workspaces: { run: x, outputs: [dist/**] } }',
  '.gitignore': 'dist\n*.local.json\npackages/core/turbo.json',
  'shared/one.js': '',
  'shared/two.js': '',
  'packages/core/index.js': '',
  'packages/ui/index.js': 'import "@shared";',
  'packages/ui/vite.config.js':
    'import { alias } from "./aliases.js"; export default { resolve: { alias } };',
  'packages/ui/aliases.js': 'export const alias = { "@shared": __dirname + "/../../shared/one.js" };',
  'packages/app/index.js': 'export const a = 1;',
  'packages/app/style.css': '',
  'packages/app/README.md': '',
};

const describeTasks = ({ tasks, values, defaultTargets }) =>
  JSON.parse(json({ tasks: tasks.map((task) => ({ ...task, unit: undefined })), values, defaultTargets }));

/** Returns a function that opens the tasks as `run` does, and checks them against planning without a store. */
function makeOpener(root: string, overrides) {
  const store = join(root, '.buildplan/v1');
  mkdirSync(join(store, 'scratch'), { recursive: true });
  return async () => {
    const warnings: string[] = [];
    const host = { env: process.env, warn: (message) => warnings.push(message), progress() {} };
    const set = await openCachedTasks(root, openWorkingTree(root, host), overrides, host);
    const aside = join(makeFolder(), 'store');
    renameSync(join(root, '.buildplan'), aside);
    expect(describeTasks(set)).toEqual(describeTasks(await openTasks(await open(root, overrides))));
    renameSync(aside, join(root, '.buildplan'));
    set.saveCaches();
    return { isCached: set.tasks.every(({ unit }) => !unit), tasks: json(describeTasks(set)), warnings };
  };
}

const KEEPS: Files[] = [
  {},
  { 'packages/app/index.js': '\n\nexport const a = 2;' },
  { 'packages/app/README.md': 'text', 'packages/app/style.css': 'a {}' },
  { 'packages/app/dist/index.js': 'built' },
];
const CHANGES: Files[] = [
  { 'packages/app/index.js': 'import "../core/index.js";' },
  { 'packages/app/style.css': '@import "../../shared/two.js";' },
  { 'packages/ui/aliases.js': FILES['packages/ui/aliases.js'].replace('one', 'two') },
  { 'packages/app/new.js': '' },
  { 'packages/app/README.md': null },
  { 'packages/core/package.json': json({ name: 'base', scripts: { build: 'x' } }) },
  { 'buildplan.yml': 'units: { workspaces: { run: y } }' },
];

test('definitions are reused after edits that cannot change them, and after no others', async () => {
  const root = makeRepository(FILES);
  const reopen = makeOpener(root, {});
  let last = await reopen();
  expect(last.isCached).toBe(false);
  for (const edit of KEEPS) {
    writeFiles(root, edit);
    expect((await reopen()).isCached, json(edit)).toBe(true);
  }
  for (const edit of CHANGES) {
    writeFiles(root, edit);
    const next = await reopen();
    expect(next.tasks, json(edit)).not.toBe(last.tasks);
    last = next;
  }
});

test('an ignored file that planning looked for counts, and so do edits that git is told to overlook', async () => {
  const root = makeRepository(FILES);
  const reopen = makeOpener(root, { tasks: ['build'] });
  await reopen();
  writeFiles(root, {
    'packages/core/turbo.json': json({ extends: ['//'], tasks: { build: { outputs: ['lib/**'] } } }),
  });
  expect((await reopen()).tasks).toContain('packages/core/lib/**');
  git(root, 'update-index', '--assume-unchanged', 'turbo.json');
  writeFiles(root, { 'turbo.json': FILES['turbo.json'].replace('dist', 'made') });
  expect((await reopen()).tasks).toContain('packages/ui/made/**');
});

test('a tsconfig that is generated later counts', async () => {
  const root = makeRepository({
    ...FILES,
    'packages/app/tsconfig.json': json({ extends: './dist/tsconfig.json' }),
    'packages/app/index.js': 'import "~one";',
  });
  const reopen = makeOpener(root, {});
  const before = await reopen();
  const paths = { '~one': ['../../../shared/one.js'] };
  writeFiles(root, { 'packages/app/dist/tsconfig.json': json({ compilerOptions: { paths } }) });
  expect((await reopen()).tasks).not.toBe(before.tasks);
});

test('warnings of planning are repeated, and a damaged entry is ignored', async () => {
  const root = makeRepository({ ...FILES, ...createMonorepoFiles({ core: ['ui'], ui: ['core'] }) });
  const reopen = makeOpener(root, {});
  const first = await reopen();
  expect(first.warnings.join()).toContain('is a cycle');
  expect(await reopen()).toEqual({ ...first, isCached: true });
  const store = join(root, '.buildplan/v1');
  for (const name of readdirSync(store).filter((entry) => /^(definitions|scans)-/.test(entry))) {
    writeFileSync(join(store, name), 'damaged');
  }
  expect(await reopen()).toEqual(first);
});
