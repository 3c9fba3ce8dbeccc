// The matrix and `run` must agree on what a package reads, and `run` must give what a clean build gives.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build } from '../../src/index.js';
import { openTasks } from '../../src/pipeline/open-tasks.js';
import { cliJson } from '../support/cli.js';
import { type Files, writeFiles } from '../support/folder.js';
import { createMonorepoFiles } from '../support/monorepo.js';
import { listPlans, open, reviewRepository } from '../support/pipeline.js';
import { commit, git, makeRepository } from '../support/repository.js';

const NAMES = ['a', 'b', 'c', 'd'];
const EDITABLE = [
  ...NAMES.flatMap((name) =>
    ['src/index.js', 'src/util.js', 'base.json', 'README.md'].map((file) => `packages/${name}/${file}`),
  ),
  'docs/data.js',
  'docs/inner.js',
  'docs/guide.md',
];
const WAYS_TO_READ = ['declared', 'undeclared', 'relative', 'deep', 'tsconfig', 'docs'] as const;

const anyPackage = fc.record({
  exportsSource: fc.boolean(),
  reads: fc.array(fc.record({ way: fc.constantFrom(...WAYS_TO_READ), target: fc.nat() }), {
    minLength: 1,
    maxLength: 2,
  }),
});
const anyEdit = fc.record({ path: fc.constantFrom(...EDITABLE), isComment: fc.boolean() });

/** Each package reads only from those before it, so that a clean build has one right result. */
function makeWorkspace(packages, usesNamedTasks: boolean): Files {
  const template = { run: 'unused', outputs: ['dist/**'] };
  const config = usesNamedTasks
    ? { task: 'build', 'unit-tasks': { workspaces: { build: { ...template, needs: ['^build'] } } } }
    : { units: { workspaces: template } };
  const files: Files = {
    ...createMonorepoFiles({}),
    ...Object.fromEntries(EDITABLE.map((path) => [path, path.endsWith('.json') ? '{}\n' : '\n'])),
    'docs/data.js': "require('./inner.js');\n",
    '.gitignore': 'dist',
    'buildplan.yml': JSON.stringify(config),
  };
  for (const [index, { exportsSource, reads }] of packages.entries()) {
    const imports = ['./util.js'];
    const dependencies = {};
    const extended = [];
    for (const { way, target } of reads) {
      const other = NAMES[target % index];
      if (way === 'docs' || index === 0) imports.push('../../../docs/data.js');
      else if (way === 'tsconfig') extended.push(`../${other}/base.json`);
      else if (way === 'relative') imports.push(`../../${other}/src/index.js`);
      else imports.push(way === 'deep' ? `${other}/src/util.js` : other);
      if (index > 0 && (way === 'declared' || way === 'deep')) dependencies[other] = '*';
    }
    const name = NAMES[index];
    const main = exportsSource ? 'src/index.js' : 'dist/index.js';
    files[`packages/${name}/package.json`] = JSON.stringify({ name, version: '1.0.0', main, dependencies });
    files[`packages/${name}/tsconfig.json`] = JSON.stringify({ extends: extended });
    files[`packages/${name}/src/index.js`] = imports.map((path) => `require('${path}');\n`).join('');
  }
  return files;
}

/** Bundles a package: it inlines each `require` and the extended tsconfigs, and drops comments. */
function bundle(root: string, name: string, readOutput: (name: string) => string): string {
  const read = (path: string) => readFileSync(join(root, path), 'utf8').replace(/^\/\/.*\n/gm, '');
  const load = (specifier: string, from: string): string => {
    if (specifier.startsWith('.')) return inline(posix.join(from, '..', specifier));
    if (specifier.includes('/')) return inline(`packages/${specifier}`);
    const { main } = JSON.parse(read(`packages/${specifier}/package.json`));
    return main.startsWith('dist') ? readOutput(specifier) : inline(`packages/${specifier}/${main}`);
  };
  const inline = (path: string) =>
    read(path).replace(/require\('(.*)'\);/g, (_, specifier) => load(specifier, path));
  // A package that exports its source writes only types, which these edits leave alone.
  if (JSON.parse(read(`packages/${name}/package.json`)).main.startsWith('src')) return 'types';
  const settings = JSON.parse(read(`packages/${name}/tsconfig.json`)).extends;
  return (
    inline(`packages/${name}/src/index.js`) +
    settings.map((path) => read(`packages/${name}/${path}`)).join('')
  );
}

const readOutput = (root: string, name: string) =>
  readFileSync(join(root, `packages/${name}/dist/index.js`), 'utf8');
const buildCleanly = (root: string, name: string): string =>
  bundle(root, name, (other) => buildCleanly(root, other));

/** Does what `buildplan run` does, with the bundler in this process. Returns the packages that were not skipped. */
async function runBuild(root: string) {
  const set = await openTasks(await open(root));
  const options = set.buildOptions(({ unit }) => async () => {
    const text = bundle(root, unit.name, (other) => readOutput(root, other));
    mkdirSync(join(root, `packages/${unit.name}/dist`), { recursive: true });
    writeFileSync(join(root, `packages/${unit.name}/dist/index.js`), text);
  });
  const reports = await build({ ...options, targets: set.defaultTargets });
  set.saveCaches();
  expect(reports.filter(({ outcome }) => outcome === 'failed' || outcome === 'blocked')).toEqual([]);
  return reports.filter(({ outcome }) => outcome !== 'skipped').map(({ name }) => name.replace('#build', ''));
}

// These two are always tried. In them, `b` loads the source that `a` exports, `c` extends a tsconfig of `b`, and `d`
// imports a source of `c` that reaches the docs folder.
const CHAIN = [
  { exportsSource: true, reads: [] },
  { exportsSource: false, reads: [{ way: 'declared', target: 0 }] },
  {
    exportsSource: false,
    reads: [
      { way: 'tsconfig', target: 1 },
      { way: 'docs', target: 0 },
    ],
  },
  { exportsSource: false, reads: [{ way: 'relative', target: 2 }] },
];
const editEach = (...paths: string[]) => paths.map((path) => [{ path, isComment: false }]);
const EXAMPLES = [
  [CHAIN, false, editEach('packages/a/src/util.js', 'docs/inner.js')],
  [CHAIN, true, editEach('packages/b/base.json', 'packages/a/src/util.js')],
];

test('after any edits, run equals a clean build, and skips no package that is selected for a file', async () => {
  const anyWorkspace = fc.array(anyPackage, { minLength: NAMES.length, maxLength: NAMES.length });
  const anyRounds = fc.array(fc.array(anyEdit, { minLength: 1, maxLength: 2 }), {
    minLength: 2,
    maxLength: 2,
  });
  await fc.assert(
    fc.asyncProperty(anyWorkspace, fc.boolean(), anyRounds, async (packages, usesNamedTasks, rounds) => {
      const root = makeRepository(makeWorkspace(packages, usesNamedTasks));
      await runBuild(root);
      for (const [round, edits] of rounds.entries()) {
        const outputsBefore = new Map(NAMES.map((name) => [name, readOutput(root, name)]));
        for (const { path, isComment } of edits) {
          const line = isComment
            ? `// edit ${round}\n`
            : `${path.endsWith('.json') ? '' : `edit${round};`}\n`;
          writeFileSync(join(root, path), line, { flag: 'a' });
        }
        const { projects } = await reviewRepository(root, { ecosystems: ['workspaces'] });
        const { affected } = projects[0];
        const built = await runBuild(root);
        for (const name of NAMES) {
          expect(readOutput(root, name)).toBe(buildCleanly(root, name));
          const reason = affected.get(name);
          if (readOutput(root, name) !== outputsBefore.get(name)) expect(reason).toBeDefined();
          if (reason && 'path' in reason) expect(built).toContain(name);
          if (!reason) expect(built).not.toContain(name);
        }
        commit(root);
      }
      expect(await runBuild(root)).toEqual([]);
    }),
    { numRuns: Number(process.env.RUNS ?? 6), examples: EXAMPLES },
  );
});

test('a new import counts at once, although the last scan is in the store', async () => {
  const root = makeRepository(
    makeWorkspace(
      NAMES.map(() => ({ exportsSource: false, reads: [] })),
      false,
    ),
  );
  await runBuild(root);
  writeFiles(root, { 'packages/b/src/util.js': "require('../../../docs/inner.js');" });
  expect(await runBuild(root)).toEqual(['b']);
  writeFiles(root, { 'docs/inner.js': 'changed;' });
  expect(await runBuild(root)).toEqual(['b']);
});

test('a package in a submodule is planned, and a submodule that is not checked out is named', async () => {
  const root = makeRepository(createMonorepoFiles({ app: ['lib'] }));
  const submodule = makeRepository({ 'package.json': '{ "name": "lib", "version": "1.0.0" }' });
  git(root, 'clone', '--quiet', submodule, 'packages/lib');
  commit(root);
  commit(join(root, 'packages/lib'), { 'index.js': '' });
  const { matrix } = await cliJson(root, ['matrix', '--base', 'main', '--select', 'affected']);
  expect(matrix.include.flatMap(({ units }) => units)).toEqual(['lib', 'app']);

  rmSync(join(root, 'packages/lib'), { recursive: true });
  mkdirSync(join(root, 'packages/lib'));
  const [{ problems }] = await listPlans(root);
  expect(problems).toMatchObject([
    { code: 'missing-submodule', message: expect.stringContaining('packages/lib') },
  ]);
});
