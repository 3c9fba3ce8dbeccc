import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planAllProjects } from '../../../src/projects/projects.js';
import { selectAffected } from '../../support/affected.js';
import { runCli } from '../../support/cli.js';
import { makeFolder } from '../../support/folder.js';
import { listPlans, open } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const crate = (name: string, tables = '', folder = name) => ({
  [`${folder}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "0.1.0"\n${tables}`,
  [`${folder}/src/lib.rs`]: '',
});
const rootManifest = (tables = '', serde = '1', insta = '1') => ({
  'Cargo.toml': `[workspace]\nmembers = ["app", "core", "kit", "other"]\n[workspace.dependencies]\nserde = "${serde}"\ninsta = "${insta}"\n${tables}`,
});
const lockFile = (instaVersion: string) => ({
  'Cargo.lock': `[[package]]\nname = "core"\nversion = "0.1.0"\ndependencies = ["insta"]\n[[package]]\nname = "insta"\nversion = "${instaVersion}"\nsource = "registry+made-up"\n`,
});
const WORKSPACE = {
  ...rootManifest(),
  ...lockFile('1.0.0'),
  ...crate('app', '[dependencies]\ncore = { path = "../core" }'),
  ...crate(
    'core',
    '[dependencies]\nserde.workspace = true\n[dev-dependencies]\ninsta.workspace = true\nkit = { path = "../kit" }',
  ),
  ...crate('kit'),
  ...crate('other', '[lints]\nworkspace = true'),
  'other/src/lib.rs':
    '#[path = "../../shared/util.rs"]\nmod util;\nconst A: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/../kit/a.md"));',
  'shared/util.rs': 'mod inner;',
  'shared/inner.rs': '',
  'kit/a.md': '',
};
const ALL = ['app', 'core', 'kit', 'other'];

test.each([
  ['a dev-dependency', { 'kit/src/lib.rs': '// new' }, ['core', 'kit']],
  ['an inherited dependency', rootManifest('', '2'), ['app', 'core']],
  ['an inherited dev-dependency', rootManifest('', '1', '2'), ['core']],
  ['a locked dev-dependency', lockFile('1.0.1'), ['core']],
  ['inherited lints', rootManifest('[workspace.lints.rust]\nunused = "deny"'), ['other']],
  ['a comment in the root manifest', rootManifest('# note'), []],
  ['a manifest that is a template', { 'templates/new/Cargo.toml': '[package]' }, ALL],
  ['a profile', rootManifest('[profile.dev]\ndebug = 0'), ALL],
  ['the toolchain', { 'rust-toolchain.toml': '' }, ALL],
  ['a lock file that cannot be read', { 'Cargo.lock': '[[' }, ALL],
  ['a module of a file that #[path] names', { 'shared/inner.rs': '// new' }, ['other']],
  ["a file that one crate includes from another's folder", { 'kit/a.md': 'new' }, ['core', 'kit', 'other']],
])('a change to %s', async (_what, change, affected) => {
  expect(await selectAffected(WORKSPACE, change)).toEqual(affected);
});

test('with the path of one member, only that is planned, and its dependencies still affect it', async () => {
  const select = (change) => selectAffected(WORKSPACE, change, '--path', 'app');
  expect(await select({ 'core/src/lib.rs': '// new' })).toEqual(['app']);
  expect(await select({ 'other/src/lib.rs': '// new' })).toEqual([]);
  const [plan] = await listPlans(join(makeRepository(WORKSPACE), 'app'));
  expect([...plan.units.keys()]).toEqual(['app']);
});

describe('a broken manifest', () => {
  test.each([
    ['[dependencies\n', 4, 'valid TOML'],
    ['[dependencies]\ngone = { path = "../gone" }', 5, 'has no Cargo.toml'],
    ['[dependencies]\ngone.workspace = true', 5, '[workspace.dependencies]'],
  ])('of a member is a problem at its line, and the rest is planned: %j', async (tables, line, words) => {
    const [plan] = await listPlans(makeFolder({ ...WORKSPACE, ...crate('kit', tables) }));
    expect(plan.problems).toMatchObject([
      { path: 'kit/Cargo.toml', line, message: expect.stringContaining(words) },
    ]);
    expect([...plan.units.keys()].sort()).toEqual(ALL);
  });

  test('at the root stops the run', async () => {
    const folder = makeFolder({ ...WORKSPACE, 'Cargo.toml': '[workspace]\nmembers = "app"' });
    const { status, stderr } = await runCli(folder, ['plan']);
    expect(status).toBe(2);
    expect(stderr).toContain('Cargo.toml:2: "workspace.members" must be a list');
  });
});

test('a job tests its crates in one command, and caches the downloads in CARGO_HOME', async () => {
  const home = makeFolder();
  const [{ ecosystem, context }] = await planAllProjects(
    await open(makeFolder(WORKSPACE), {}, { CARGO_HOME: home }),
  );
  const { buildTogether } = await ecosystem.createRecipe(context);
  expect(buildTogether([{ name: 'app' }, { name: 'kit' }])).toEqual([
    { folder: '', command: ['cargo', 'test', '--locked', '-p', 'app', '-p', 'kit'] },
  ]);
  const [cache] = await ecosystem.listPackageCaches(context);
  expect(cache.paths).toContain(join(home, 'registry/cache'));
  expect(cache.dependencies).toBe(WORKSPACE['Cargo.lock']);
});

test('a crate is named with its version when an external crate has the same name', async () => {
  const folder = makeFolder({ ...WORKSPACE, ...crate('other', '[dependencies]\nkit = "0.0.1"') });
  const [{ ecosystem, context }] = await planAllProjects(await open(folder));
  const [{ command }] = (await ecosystem.createRecipe(context)).buildTogether([{ name: 'kit' }]);
  expect(command.at(-1)).toBe('kit@0.1.0');
});

test.each([
  ['a dev-dependency that is no member', { 'tool/src/lib.rs': '// new' }, ['core', 'tool']],
  ['a file in another crate that a build script names', { 'other/a.proto': 'new' }, ['app', 'core', 'other']],
  ['a file in another crate that a test names', { 'other/data/a.txt': 'new' }, ['core', 'other']],
  ['a file whose included path is in two parts', { 'GUIDE.md': 'new' }, ['app']],
])('a change to %s', async (_what, change, affected) => {
  const files = {
    'Cargo.toml': '[workspace]\nmembers = ["app", "core", "other"]\nexclude = ["tool"]',
    ...crate('app', '[dependencies]\ncore = { path = "../core" }'),
    ...crate('core', '[dev-dependencies]\ntool = { path = "../tool" }'),
    ...crate('other'),
    ...crate('tool'),
    'app/src/lib.rs': '#![doc = include_str!(\n// The guide.\nconcat!("../../", "GUIDE.md"))]',
    'core/build.rs': 'fn main() { compile_protos("../other/a.proto"); }',
    'core/tests/a.rs': 'const DATA: &str = "../other/data";',
  };
  expect(await selectAffected(files, change)).toEqual(affected);
});
