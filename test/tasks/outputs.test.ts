// What the engine may delete, store and restore among a task's outputs.
import { chmodSync, cpSync, mkdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { keys, prune, type Task } from '../../src/index.js';
import { openStore } from '../../src/tasks/store/exchange.js';
import { makeProject, type Project } from '../support/engine.js';

const copySources = (project: Project, more: Partial<Task> = {}): Task => ({
  name: 'copy',
  folder: '',
  requires: [keys.files('src')],
  outputs: ['dist/**'],
  async run() {
    for (const [name, text] of Object.entries(project.tree('src'))) project.write(`dist/${name}`, text);
  },
  ...more,
});

const appendTo = (project: Project, path: string, output: string): Task => ({
  name: 'append',
  requires: [keys.file('src/a')],
  outputs: [output],
  run: async () => project.write(path, project.read('src/a'), 'a'),
});

describe('a file that was there first', () => {
  test.each([
    ['.env', '.env'],
    ['.env', '.env*'],
    ['logs/history', 'logs/**'],
  ])('%s, under the output %s, keeps its lines and stays out of the store', async (path, output) => {
    const project = makeProject({ [path]: 'secret ' });
    for (const text of ['1', '2', '1']) {
      project.edit({ 'src/a': text });
      await project.build([appendTo(project, path, output)]);
    }
    expect(project.read(path)).toBe('secret 121');
    expect(Object.values(project.tree('.buildplan/v1')).join()).not.toContain('secret');
    expect(project.backups()).toEqual(['secret ']);
  });

  test('is backed up when the task overwrites or deletes it, and the warning says where', async () => {
    const project = makeProject({ 'src/a': 'new', 'dist/a': 'old', 'dist/notes': 'mine' });
    const copy = copySources(project);
    const cleaning = {
      ...copy,
      run(context) {
        project.edit({ dist: null });
        return copy.run(context);
      },
    };
    const { warnings } = await project.build([cleaning]);
    await prune({ root: project.root, tasks: [cleaning] });
    const [folder] = warnings.join().match(/\.buildplan\/backups\/[\w-]+/);
    expect(project.tree(folder)).toEqual({ 'dist/a.bak': 'old', 'dist/notes.bak': 'mine' });
  });

  test('becomes an ordinary output once the task has replaced it in a build folder', async () => {
    const project = makeProject({ 'src/a': 'A', 'dist/a': 'A' });
    expect((await project.build([copySources(project)])).warnings).toEqual([]);
    project.edit({ 'src/a': null, 'src/b': 'B' });
    await project.build([copySources(project)]);
    expect(project.tree('dist')).toEqual({ b: 'B' });
  });

  test('is left alone, named once and never restored if the task does not write it', async () => {
    const project = makeProject({ 'src/a': 'A', 'dist/old': 'stray' });
    const tasks = [copySources(project)];
    expect((await project.build(tasks)).warnings).toEqual([
      expect.stringContaining('did not write: dist/old.'),
    ]);
    project.edit({ 'src/a': 'Z' });
    expect((await project.build(tasks)).warnings).toEqual([]);
    expect([project.read('dist/old'), project.backups()]).toEqual(['stray', []]);
    project.edit({ dist: null });
    await project.build(tasks);
    expect(project.tree('dist')).toEqual({ a: 'Z' });
  });

  test('is not overwritten by a result from a remote cache', async () => {
    const remote = makeProject({ 'src/a': 'A' });
    await remote.build([copySources(remote)]);
    const remoteCaches = async function* () {
      // A user writes such an object by hand, so the names of its methods must not change.
      const store = openStore(remote.root);
      yield {
        traces: (fingerprint: string) => store.traces(fingerprint),
        contentPath: (hash: string) => store.contentPath(hash),
      };
    };
    const used = makeProject({ 'src/a': 'A', 'dist/a': 'mine' });
    expect((await used.build([copySources(used)], { remoteCaches })).outcomes).toEqual(['ran']);
    expect(used.backups()).toEqual(['mine']);
    const fresh = makeProject({ 'src/a': 'A' });
    expect((await fresh.build([copySources(fresh)], { elsewhere: remoteCaches })).reports).toMatchObject([
      { outcome: 'restored', reason: 'the cache has a result for the same inputs' },
    ]);
  });
});

test('an edited output is backed up before a restore, but one that was only rebuilt by hand is not', async () => {
  const project = makeProject({ 'src/a': 'A' });
  const tasks = [copySources(project)];
  await project.build(tasks);
  project.edit({ 'src/a': 'Z', 'dist/a': 'Z' });
  expect(await project.build(tasks)).toMatchObject({ outcomes: ['ran'], warnings: [] });
  project.edit({ 'dist/a': 'patched' });
  expect(await project.build(tasks)).toMatchObject({
    outcomes: ['restored'],
    warnings: [expect.stringContaining('dist/a')],
  });
  expect(project.backups()).toEqual(['patched']);
});

test("a settings file that the task created becomes the user's once they edit it", async () => {
  const project = makeProject({ 'src/a': '1' });
  const tasks = [appendTo(project, '.env', '.env')];
  await project.build(tasks);
  project.edit({ '.env': '1 mine ', 'src/a': '2' });
  await project.build(tasks);
  expect(project.read('.env')).toBe('1 mine 2');
});

test('a former output is deleted, unless it has become an input', async () => {
  const project = makeProject({ 'src/a': 'A', 'src/b': 'B' });
  await project.build([copySources(project)]);
  await project.build([{ name: 'copy', requires: [keys.file('dist/a')], run: async () => {} }]);
  expect(project.tree('dist')).toEqual({ a: 'A' });
});

test.skipIf(process.platform === 'win32')(
  'a restore brings back modes, links and empty folders',
  async () => {
    const project = makeProject();
    const inDist = (path: string) => join(project.root, 'dist', path);
    const modes = { key: 0o600, 'locked/tool': 0o555, locked: 0o500, uploads: 0o700 };
    const task = copySources(project, {
      outputs: ['*/**'],
      requires: [],
      async run() {
        project.edit({ 'dist/key': 'K', 'dist/locked/tool': 'T', 'dist/node_modules/x/y': 'Y' });
        mkdirSync(inDist('uploads'));
        symlinkSync('nowhere', inDist('link'));
        for (const [path, mode] of Object.entries(modes)) chmodSync(inDist(path), mode);
      },
    });
    await project.build([task]);
    expect((await project.build([{ ...task, version: 2 }])).outcomes).toEqual(['ran']);
    for (const deleted of ['dist/uploads', 'dist']) {
      chmodSync(inDist('locked'), 0o700);
      project.edit({ [deleted]: null });
      expect((await project.build([task])).outcomes).toEqual(['restored']);
      for (const [path, mode] of Object.entries(modes))
        expect(statSync(inDist(path)).mode & 0o777, path).toBe(mode);
      expect([readlinkSync(inDist('link')), project.read('dist/node_modules/x/y')]).toEqual(['nowhere', 'Y']);
    }
    chmodSync(inDist('locked'), 0o700);
  },
);

describe('a store in which release 1.0 took over old files', () => {
  const files = JSON.parse(
    readFileSync(new URL('../formats/store-1-old-files.json', import.meta.url), 'utf8'),
  );
  const options = { platform: 'any' };

  test("is up to date, and its next run keeps the user's lines", async () => {
    const project = makeProject(files);
    const tasks = [appendTo(project, '.env', '.env'), copySources(project)];
    expect((await project.build(tasks, options)).outcomes).toEqual(['skipped', 'skipped']);
    project.edit({ 'src/a': '2' });
    await project.build(tasks, options);
    expect(project.read('.env')).toBe('mine 12');
  });

  test('does not bring back the file that the task never wrote', async () => {
    const project = makeProject({ ...files, dist: null });
    await project.build([copySources(project)], options);
    expect(project.tree('dist')).toEqual({ a: '1' });
  });
});

describe('two tasks that share their outputs', () => {
  const writer = (name: string, write: () => void, after?: string): Task => ({
    name,
    sharesOutputs: true,
    requires: [keys.file(`src/${name}`), ...(after ? [keys.task(after)] : [])],
    outputs: ['dist'],
    run: async () => write(),
  });

  test.each([{}, { 'dist/js': 'J', 'dist/types': 'old' }])(
    'keep to their own files, starting from %j',
    async (old) => {
      const project = makeProject({ 'src/js': 'J', 'src/types': 'T', ...old });
      const tasks = ['js', 'types'].map((name) =>
        writer(name, () => cpSync(join(project.root, 'src', name), join(project.root, 'dist', name))),
      );
      await project.build(tasks);
      expect((await project.build(tasks)).outcomes).toEqual(['skipped', 'skipped']);
      project.edit({ 'src/js': 'J2' });
      expect((await project.build(tasks)).outcomes).toEqual(['ran', 'skipped']);
      expect(project.tree('dist')).toEqual({ js: 'J2', types: 'T' });
      project.edit({ dist: null });
      expect((await project.build(tasks, { targets: ['js'] })).outcomes).toEqual(['restored']);
      expect(project.tree('dist')).toEqual({ js: 'J2' });
    },
  );

  test("may rewrite each other's files", async () => {
    const project = makeProject({ 'src/compile': 'a' });
    const tasks = [
      writer('compile', () => project.write('dist/x', project.read('src/compile'))),
      writer('minify', () => project.write('dist/x', `(${project.read('dist/x')})`), 'compile'),
    ];
    for (const text of ['a', 'b', 'a']) {
      project.edit({ 'src/compile': text });
      expect((await project.build(tasks)).warnings).toEqual([]);
      expect(project.read('dist/x')).toBe(`(${text})`);
      expect((await project.build(tasks)).outcomes).toEqual(['skipped', 'skipped']);
    }
  });
});

test('a task with caching turned off always runs, and its dependents stay cached', async () => {
  const project = makeProject({ 'src/a': 'A' });
  const check: Task = { name: 'check', cache: false, run: async () => {} };
  const tasks = [check, copySources(project, { requires: [keys.files('src'), keys.task('check')] })];
  await project.build(tasks);
  expect((await project.build(tasks)).outcomes).toEqual(['ran', 'skipped']);
  project.edit({ dist: null });
  expect((await project.build(tasks)).outcomes).toEqual(['ran', 'restored']);
});

test('an undeclared output gives a warning and is never lost to a restore, unless it is excluded', async () => {
  const project = makeProject();
  const task = copySources(project, {
    run: async () => project.edit({ 'lib/a': project.read('src/a'), 'build.log': '', '.cache/x': '' }),
  });
  for (const text of ['1', '22', '1']) {
    project.edit({ 'src/a': text });
    expect((await project.build([task])).warnings).toEqual([
      expect.stringContaining('no task declares: lib/a.'),
    ]);
    expect(project.read('lib/a')).toBe(text);
  }
  expect((await project.build([task])).outcomes).toEqual(['skipped']);
  project.edit({ lib: null });
  expect((await project.build([task])).outcomes).toEqual(['ran']);
  expect((await project.build([{ ...task, outputs: ['dist/**', '!lib'] }])).warnings).toEqual([]);
});

test.each([
  ['alone', {}],
  ['beside its outputs', { 'app/dist/a': 'A' }],
])('a package that builds into a folder at the root, %s, gives a warning', async (_, declared) => {
  const written = { ...declared, 'dist/app/a': 'A', 'target/CACHEDIR.TAG': '', 'target/debug/a': '' };
  const project = makeProject({ 'app/src/a': 'A' });
  const task: Task = {
    name: 'app',
    folder: 'app',
    outputs: ['app/dist/**'],
    // File times may lag behind the clock by a few milliseconds.
    run: () => sleep(30).then(() => project.edit(written)),
  };
  expect((await project.build([task])).warnings).toEqual([
    expect.stringContaining('no task declares: dist/app/a.'),
  ]);
});

test("a template's input gives a warning on every run, but only if it matches for none of its tasks", async () => {
  const project = makeProject({ 'b/.env': '' });
  const tasks = ['a', 'b'].map(
    (name): Task => ({
      name,
      place: { path: 'buildplan.yml', line: 2 },
      writtenInputs: ['.env', 'scr/**'].map((written) => ({ written, glob: `${name}/${written}` })),
      run: async () => {},
    }),
  );
  const warning = expect.stringMatching(/^buildplan.yml:2: The input scr\/\*\* matches no file/);
  expect((await project.build(tasks, { targets: ['a'] })).warnings).toEqual([warning]);
  expect((await project.build(tasks, { targets: ['a'] })).warnings).toEqual([warning]);
});

test.skipIf(process.platform === 'win32')(
  'a file that a task overwrites through a link is backed up, and the result is not restored without it',
  async () => {
    const project = makeProject({ 'shared/.env': 'secret', 'app/.env': { link: '../shared/.env' } });
    const task: Task = {
      name: 'app',
      requires: [keys.file('src/a')],
      outputs: ['app/.env'],
      run: async () => project.write('app/.env', project.read('src/a')),
    };
    for (const text of ['1', '2', '1']) {
      project.edit({ 'src/a': text });
      const { warnings } = await project.build([task]);
      expect(warnings).toContainEqual(expect.stringContaining('no task declares: shared/.env.'));
      expect(project.read('shared/.env')).toBe(text);
    }
    expect(Object.values(project.tree('.buildplan/backups'))).toContain('secret');
  },
);
