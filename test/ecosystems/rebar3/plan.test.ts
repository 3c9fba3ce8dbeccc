import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeFolder, writeFiles } from '../../support/folder.js';
import { listPlans, reviewRepository } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';
import { appFile, umbrellaApp } from './files.js';

const UMBRELLA = { 'rebar.config': '', ...umbrellaApp('a'), ...umbrellaApp('b', 'a'), ...umbrellaApp('c') };

test("an umbrella's apps, fetched packages and test data are no projects of their own", async () => {
  const app = (folder) => ({ [`${folder}/rebar.config`]: '', [`${folder}/src/x.app.src`]: appFile('x') });
  const plans = await listPlans(
    makeFolder({
      ...UMBRELLA,
      'apps/a/rebar.config': '',
      ...app('_build/default/lib/x'),
      ...app('apps/a/test/a_SUITE_data/x'),
      ...app('examples/x'),
    }),
  );
  expect(plans.map(({ folder }) => folder)).toEqual(['', 'examples/x']);
});

test.each([
  [{ 'rebar.config': '{a, b}.\n{deps, [X]}.' }, 'error invalid-terms rebar.config:2'],
  [{ 'rebar.config': '\n{deps, a}.' }, 'error invalid-config rebar.config:2'],
  [{ 'rebar.lock': '\n[' }, 'error invalid-terms rebar.lock:2'],
  [
    { 'apps/c/rebar.config': '\n<<<<<<< a\n=======\n>>>>>>> b\n' },
    'error invalid-terms apps/c/rebar.config:2',
  ],
  [{ 'apps/c/src/c.app.src': '' }, 'error invalid-app-file apps/c/src/c.app.src:1'],
  [umbrellaApp('c', '"a"'), 'error invalid-app-file apps/c/src/c.app.src:2'],
  [{ 'apps/b/ebin/b.app': '{' }, 'warning invalid-terms apps/b/ebin/b.app:1'],
])('%j is a problem, and the rest is planned', async (files, place) => {
  const [{ problems, units }] = await listPlans(makeFolder({ ...UMBRELLA, ...files }));
  expect(problems.map(({ severity, code, path, line }) => `${severity} ${code} ${path}:${line}`)).toEqual([
    place,
  ]);
  expect([...units.values()]).toMatchObject([{ name: 'a' }, { name: 'b', deps: ['a'] }, { name: 'c' }]);
});

test('an unknown profile is a warning', async () => {
  const [{ problems }] = await listPlans(makeFolder(UMBRELLA), { options: { profile: 'tset' } });
  expect(problems).toMatchObject([{ severity: 'warning', code: 'unknown-profile' }]);
});

test('configs and locks of any shape give a plan', async () => {
  const keys =
    'deps profiles overrides project_app_dirs src_dirs erl_opts base_dir deps_dir checkouts_dir'.split(' ');
  const words = [
    ...keys,
    ...'a b test add del pkg git git_subdir path i 0 "" "*" "**" "[" "{a" ".." "/" "\\0" <<"a">>'.split(' '),
  ];
  const { term } = fc.letrec((tie) => {
    const items = fc.array(tie('term'), { maxLength: 4 });
    const compound = [items.map((all) => `[${all}]`), items.map((all) => `{${all}}`)];
    return { term: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...words), ...compound) };
  });
  const list = fc.array(term, { maxLength: 3 }).map((all) => `[${all}]`);
  const config = fc
    .array(fc.tuple(fc.constantFrom(...keys), fc.oneof(term, list)))
    .map((pairs) => pairs.map((pair) => `{${pair}}.\n`).join(''));
  const files = fc.record({
    'rebar.config': config,
    'apps/a/rebar.config': config,
    'rebar.lock': list.map((text) => `${text}.`),
  });
  const folder = makeRepository(UMBRELLA);
  await fc.assert(
    fc.asyncProperty(files, async (drawn) => {
      writeFiles(folder, drawn);
      const [{ units }] = await listPlans(folder, { ecosystems: ['rebar3'], options: { profile: 'test' } });
      expect(['a', 'b', 'c']).toEqual(expect.arrayContaining([...units.keys()]));
    }),
    { numRuns: 100 },
  );
});

describe('a change', () => {
  const reviewed = async (change, base = {}) =>
    (await reviewRepository(makeRepository({ ...UMBRELLA, ...base }, change))).projects[0];

  test('that puts two apps in the root deps is a new cycle at those lines', async () => {
    const { diff } = await reviewed({ 'rebar.config': '{deps, [\na,\nc]}.' });
    expect(diff.cycles).toMatchObject([
      { kind: 'new', members: ['a', 'c'], causes: [3, 2].map((line) => ({ path: 'rebar.config', line })) },
    ]);
  });

  test("that closes a loop in an app's own deps is no cycle, as rebar3 builds it", async () => {
    const { diff, plan } = await reviewed({ 'apps/a/rebar.config': '{deps, [b]}.' });
    expect(diff.cycles).toEqual([]);
    expect(plan.units.get('a').weakDeps).toEqual(['b']);
  });

  test.each([
    ['apps/a/src/a.erl', ['a', 'b']],
    ['apps/b/test/b_SUITE.erl', ['b']],
    ['apps/c/priv/shared/x.hrl', ['a', 'b', 'c']],
    ['include/all.hrl', ['a', 'b', 'c']],
    ['rebar.lock', ['a', 'b', 'c']],
    ['README.md', []],
  ])('to %s affects %j', async (path, names) => {
    const base = { 'apps/a/rebar.config': '{erl_opts, [{i, "../c/priv/shared"}]}.' };
    expect([...(await reviewed({ [path]: '[].' }, base)).affected.keys()]).toEqual(names);
  });
});
