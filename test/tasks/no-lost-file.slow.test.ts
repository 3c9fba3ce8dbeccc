// Random builds and edits. Whatever the user wrote must stay in the working tree or in a backup.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesPatterns, parsePattern } from '../../src/common/globs/patterns.js';
import { keys, prune, type Task } from '../../src/index.js';
import { openStore } from '../../src/tasks/store/exchange.js';
import { makeProject, type Project } from '../support/engine.js';

const PATHS = ['.env', 'notes', 'dist/a', 'dist/b', 'dist/deep/c'];
const OUTPUTS = [
  ['dist/**'],
  ['dist', '.env'],
  ['dist/a', 'notes'],
  ['*', 'dist/*'],
  ['dist/**', '!dist/b', '.env*'],
];

const write = fc.record({
  path: fc.constantFrom(...PATHS),
  kind: fc.constantFrom('replace', 'replace', 'append', 'rewrite', 'delete'),
});
const recipe = fc.record({
  outputs: fc.constantFrom(...OUTPUTS),
  writes: fc.array(write, { maxLength: 4 }),
  ending: fc.constantFrom('succeed', 'succeed', 'succeed', 'fail', 'interrupt'),
  trace: fc.constantFrom('constructive', 'verifying'),
});
const round = fc.record({
  userWrites: fc.array(fc.record({ path: fc.constantFrom(...PATHS), flag: fc.constantFrom('w', 'a') }), {
    maxLength: 2,
  }),
  recipeIndex: fc.nat(2),
  before: fc.constantFrom('nothing', 'nothing', 'prune', 'delete the store', 'build remotely'),
  hasSecondTask: fc.boolean(),
});

function createTask(
  project: Project,
  name: string,
  { outputs, writes, ending, trace },
  abort = () => {},
): Task {
  // A command that changes a file which it does not declare is beyond the engine's reach.
  const patterns = outputs.map(parsePattern);
  return {
    name,
    outputs,
    trace,
    folder: '',
    sharesOutputs: true,
    version: JSON.stringify([writes, ending]),
    requires: [keys.file('src/input')],
    async run() {
      for (const { path, kind } of writes.filter(({ path }) => matchesPatterns(patterns, path))) {
        if (kind === 'replace') project.write(path, `${name} ${writes.length}`);
        if (kind === 'append') project.write(path, '+', 'a');
        if (kind === 'rewrite' && project.has(path)) project.write(path, project.read(path));
        if (kind === 'delete') rmSync(join(project.root, path), { force: true });
      }
      if (ending === 'interrupt') abort();
      if (ending === 'fail') throw new Error('failed');
    },
  };
}

test("no build, restore, failure or prune loses the user's bytes", async () => {
  const outcomes = new Set<string>();
  const property = fc.asyncProperty(
    fc.tuple(recipe, recipe, recipe),
    fc.array(round, { minLength: 3, maxLength: 7 }),
    fc.constantFrom('ignored', 'ignored', 'untracked', 'tracked'),
    async (recipes, rounds, status) => {
      const project = makeProject({ 'src/input': '' });
      const remote = makeProject({ 'src/input': '' });
      const remoteCaches = async function* () {
        yield openStore(remote.root);
      };
      const listSurvivors = () => {
        const inPlace = PATHS.filter(project.has).map(project.read);
        return new Set([...inPlace, ...project.backups()].join().match(/<user \d+>/g));
      };
      let userWriteCount = 0;
      for (const { userWrites, recipeIndex, before, hasSecondTask } of rounds) {
        for (const { path, flag } of userWrites) project.write(path, `<user ${userWriteCount++}>`, flag);
        const expected = listSurvivors();
        const controller = new AbortController();
        const tasks = [createTask(project, 'one', recipes[recipeIndex], () => controller.abort())];
        if (hasSecondTask) tasks.push(createTask(project, 'two', recipes[(recipeIndex + 1) % 3]));
        if (before === 'prune') await prune({ root: project.root, tasks });
        if (before === 'delete the store') project.edit({ '.buildplan/v1': null });
        if (before === 'build remotely')
          await remote.build([createTask(remote, 'one', recipes[recipeIndex])]);
        const result = await project.build(tasks, {
          remoteCaches,
          signal: controller.signal,
          gitStatus: (path) => (project.has(path) ? status : 'ignored'),
        });
        for (const outcome of result.outcomes) outcomes.add(outcome);
        expect([...listSurvivors()].sort()).toEqual([...expected].sort());
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 30) });
  expect([...outcomes]).toEqual(expect.arrayContaining(['ran', 'restored', 'skipped', 'failed']));
});
