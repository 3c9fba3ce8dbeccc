// A tool that remembers what it has written must not leave half of its outputs.
import { expect, test } from 'vitest';
import { keys, type Task } from '../../src/index.js';
import { makeProject, type Project } from '../support/engine.js';

/** Writes a file only when the cache does not list its text, and never looks at the outputs. */
function createCompiler(project: Project, cachePath: string, cacheProject = project) {
  const compile = () => {
    const sources = project.tree('app/src');
    const known = cacheProject.has(cachePath) ? JSON.parse(cacheProject.read(cachePath)) : {};
    for (const [name, text] of Object.entries(sources)) {
      if (known[name] !== text) project.write(`app/dist/${name}`, text);
    }
    if (JSON.stringify(known) !== JSON.stringify(sources))
      cacheProject.write(cachePath, JSON.stringify(sources));
  };
  const task: Task = {
    name: 'compile',
    folder: 'app',
    requires: [keys.files('app/src')],
    outputs: ['app/dist/**'],
    run: async () => compile(),
  };
  return { compile, task };
}

const SOURCES = { 'app/src/a.js': 'A', 'app/src/b.js': 'B' };
const EDITS = [
  {},
  { 'app/dist': null },
  { 'app/src/b.js': 'B2' },
  { 'app/src/c.js': 'C' },
  { 'app/src/c.js': null },
  { 'app/src/c.js': 'C', 'app/src/a.js': 'A2' },
  { 'app/src/a.js': null, 'app/src/d.js': 'D', 'app/src/e.js': 'E' },
];
const CACHES = [
  'app/tsconfig.tsbuildinfo',
  'app/dist/.tsbuildinfo',
  'app/node_modules/.tmp/app.tsbuildinfo',
  'app/.build-state.json',
  'node_modules/.cache/tool/app',
  '.cache/app.tsbuildinfo',
];

test.each(
  CACHES.flatMap(
    (path) =>
      [
        [path, false],
        [path, true],
      ] as const,
  ),
)('with a cache in %s, every build is whole (built by hand first: %s)', async (cachePath, isPrebuilt) => {
  const project = makeProject(SOURCES);
  const { compile, task } = createCompiler(project, cachePath);
  if (isPrebuilt) compile();
  for (const edit of EDITS) {
    project.edit(edit);
    await project.build([task]);
    const { '.tsbuildinfo': _, ...outputs } = project.tree('app/dist');
    expect(outputs, JSON.stringify(edit)).toEqual(project.tree('app/src'));
  }
});

test.each([
  ['app/tsconfig.tsbuildinfo', [], 1],
  ['app/manifest.json', ['app/manifest.json'], 1],
  ['app/.cache/files', [], 2],
])(
  'with the cache %s and the byproducts %j, an edit takes %i runs',
  async (cachePath, byproducts, expected) => {
    const project = makeProject(SOURCES);
    const { compile, task } = createCompiler(project, cachePath);
    let runs = 0;
    const counted = {
      ...task,
      byproducts,
      async run() {
        runs++;
        compile();
      },
    };
    await project.build([counted]);
    project.edit({ 'app/src/b.js': 'B2' });
    const { warnings } = await project.build([counted]);
    expect([runs - 1, warnings.length, project.backups()]).toEqual([expected, expected - 1, []]);
  },
);

test.each(CACHES)(
  'a first run is whole when only the cache %s is left of a build by hand',
  async (cachePath) => {
    const project = makeProject(SOURCES);
    const { compile, task } = createCompiler(project, cachePath);
    compile();
    project.edit({ 'app/dist': null });
    await project.build([task]);
    expect(project.tree('app/dist')).toMatchObject(project.tree('app/src'));
  },
);

test('build info that lies among the inputs does not make the task run again', async () => {
  const project = makeProject(SOURCES);
  const { task } = createCompiler(project, 'app/tsconfig.tsbuildinfo');
  const tasks = [{ ...task, requires: [keys.files('app')] }];
  expect((await project.build(tasks)).warnings).toEqual([]);
  expect((await project.build(tasks)).outcomes).toEqual(['skipped']);
});

test('a bundler with a cache and hashed file names runs once for each edit', async () => {
  const project = makeProject();
  let runs = 0;
  const task: Task = {
    ...createCompiler(project, '').task,
    async run() {
      runs++;
      project.edit({
        [`app/dist/main.${runs}.js`]: '',
        [`app/dist/chunk-${runs}.js`]: '',
        'app/.cache/x': `${runs}`,
      });
    },
  };
  for (const text of ['1', '2', '3']) {
    project.edit({ 'app/src/main.js': text });
    expect((await project.build([task])).warnings).toEqual([]);
  }
  expect(runs).toBe(3);
});

test('a quick task in the same folder does not hand a compiler its old build info', async () => {
  const project = makeProject(SOURCES);
  const { compile, task } = createCompiler(project, 'app/tsconfig.tsbuildinfo');
  compile();
  project.edit({ 'app/dist': null });
  const nextTurn = () => new Promise(setImmediate);
  const quick = {
    ...task,
    name: 'quick',
    outputs: ['app/other/**'],
    run: async () => void (await nextTurn()),
  };
  const slow = { ...task, run: () => nextTurn().then(nextTurn).then(compile) };
  await project.build([quick, slow], { jobs: 2 });
  expect(project.tree('app/dist')).toEqual(project.tree('app/src'));
});

test('a cache outside the project gives a warning that names what is missing', async () => {
  const project = makeProject(SOURCES);
  const { task } = createCompiler(project, 'cache', makeProject());
  await project.build([task]);
  project.edit({ 'app/src/b.js': 'B2' });
  expect((await project.build([task])).warnings).toEqual([
    expect.stringContaining('no longer wrote app/dist/a.js'),
  ]);
});
