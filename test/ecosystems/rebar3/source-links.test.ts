import { expect, test } from 'vitest';
import { cliJson } from '../../support/cli.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans, reviewRepository } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';
import { umbrellaApp } from './files.js';

// By name, `client` would be built before `wire`.
const UMBRELLA = {
  'rebar.config': '',
  ...umbrellaApp('client'),
  ...umbrellaApp('wire'),
  'apps/wire/include/wire.hrl': '',
  'apps/wire/src/codec.erl': '',
};
const CLIENT = 'apps/client/src/client.erl';
const INCLUDE = '-include_lib("wire/include/wire.hrl").';
const plan = async (files) => (await listPlans(makeFolder({ ...UMBRELLA, ...files })))[0];

test.each([
  { [CLIENT]: INCLUDE },
  { [CLIENT]: '-module(client). - include_lib (\n% why\n"wire/include/" "generated.hrl").' },
  { [CLIENT]: '-include("../../wire/include/wire.hrl").' },
  { [CLIENT]: '-include("wire.hrl").', 'rebar.config': '{erl_opts, [{i, "apps/wire/include"}]}.' },
  { [CLIENT]: '-include("all.hrl").', 'include/all.hrl': INCLUDE },
  { [CLIENT]: '-behaviour(codec).' },
  { [CLIENT]: "-behavior('codec')." },
  { [CLIENT]: '-compile([export_all,\n {parse_transform, codec}]).' },
  { 'apps/client/rebar.config': '{erl_opts, [{parse_transform, codec}]}.' },
])('%j links the apps and orders the build', async (files) => {
  const { units } = await plan(files);
  expect([...units.values()]).toMatchObject([
    { name: 'wire', level: 0 },
    { name: 'client', level: 1, weakDeps: ['wire'] },
  ]);
});

test.each([
  { [CLIENT]: `%% Once. ${INCLUDE}` },
  { [CLIENT]: '-include_lib("kernel/include/logger.hrl").\n-behaviour(gen_server).' },
  { [CLIENT]: '-behaviour(codec).', 'apps/client/src/codec.erl': '' },
  { [CLIENT]: '-compile({inline, [codec/1]}).' },
])('%j links nothing', async (files) => {
  expect((await plan(files)).units.get('client')).toMatchObject({ deps: [], weakDeps: [] });
});

test("an app's include folder is not sought above the repository", async () => {
  const files = {
    'apps/client/rebar.config': '{erl_opts, [{i, ".."}]}.',
    [CLIENT]: '-include("wire/include/wire.hrl").',
  };
  const { units, problems } = await plan(files);
  expect(units.get('client').weakDeps).toEqual(['wire']);
  expect(problems).toEqual([]);
});

test("a loop of includes, or a test's include, is no cycle and does not order the build", async () => {
  const loop = await plan({ [CLIENT]: INCLUDE, ...umbrellaApp('wire', 'client') });
  expect(loop).toMatchObject({ cycles: [], problems: [] });
  expect(loop.units.get('client')).toMatchObject({ level: 0, weakDeps: ['wire'] });
  const tests = await plan({ 'apps/client/test/client_SUITE.erl': INCLUDE });
  expect(tests.units.get('client')).toMatchObject({ level: 0, weakDeps: ['wire'] });
});

test('a changed header affects the app that includes it, and the dependents of that app', async () => {
  const base = { ...UMBRELLA, [CLIENT]: INCLUDE, ...umbrellaApp('admin', 'client'), ...umbrellaApp('clock') };
  const { projects } = await reviewRepository(
    makeRepository(base, { 'apps/wire/include/wire.hrl': '-define(A, 1).' }),
  );
  expect([...projects[0].affected.keys()]).toEqual(['wire', 'client', 'admin']);
});

test('a dependency inside conditionals is listed under its own name', async () => {
  const { packages, problems } = await plan({
    'rebar.config': `{deps, [
      {if_var_true, sql, {if_version_below, "24", {a, "1.0.0"}}},
      {if_version_above, "19", {b, "2.0.0"}, {c, "1.0.0"}},
      {if_var_match, db, mssql, [d]},
      {if_rebar3, e}, {if_not_rebar3, old},
      {if_have_fun, {m, f, 1}, {f, {git, "repo", {tag, "1"}}}},
      {if_real, "1.0.0", {git, "repo", {tag, "1"}}}]}.`,
  });
  expect(packages.map(({ name }) => name)).toEqual(['a', 'b', 'c', 'd', 'e', 'f', 'if_real']);
  expect(problems).toEqual([]);
});

test.each(['client', '--task client#build'])(
  'run %s waits for the app whose header is included',
  async (target) => {
    const template = 'units:\n  rebar3:\n    run: echo built\n';
    const folder = makeFolder({ ...UMBRELLA, [CLIENT]: INCLUDE, 'buildplan.yml': template });
    const { tasks } = await cliJson(folder, ['run', '--dry-run', ...target.split(' ')]);
    expect(tasks.map(({ name }) => name.split('#')[0])).toEqual(['wire', 'client']);
  },
);
