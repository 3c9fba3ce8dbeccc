import { expect, test } from 'vitest';
import { readRecipes } from '../../src/pipeline/recipes.js';
import { planAllProjects } from '../../src/projects/projects.js';
import { type Files, makeFolder } from '../support/folder.js';
import { createMonorepoFiles } from '../support/monorepo.js';
import { open } from '../support/pipeline.js';

/** Returns what a job that holds every unit runs, with each command as `FOLDER: COMMAND LINE`. */
async function describeJob(files: Files) {
  const planning = await open(makeFolder(files), { offline: true });
  const [{ recipe, plan }] = await readRecipes(planning, await planAllProjects(planning));
  const units = [...plan.units.values()];
  const build = recipe.buildTogether?.(units) ?? units.flatMap(recipe.buildEach);
  const commands = [...(recipe.install ?? []), ...build].map(
    ({ folder, command, operands = [] }) => `${folder || '.'}: ${[...command, ...operands].join(' ')}`,
  );
  return { commands, lastTool: Object.values(recipe.tools.at(-1) ?? {})[0] };
}

const ONE_PACKAGE = createMonorepoFiles({ a: [] }, { scripts: { build: 'tsc' } });
const rootWith = (fields: object) => ({
  'package.json': JSON.stringify({ workspaces: ['packages/*'], ...fields }),
});
const pnpm = (lockFile: string, settings = '') => ({
  'pnpm-lock.yaml': lockFile,
  'pnpm-workspace.yaml': `packages: [packages/*]\n${settings}`,
});
const LOCK_9 = "lockfileVersion: '9.0'\n";

test.each([
  [pnpm('lockfileVersion: 5.4\n'), 'pnpm@7'],
  [pnpm("lockfileVersion: '6.0'\n"), 'pnpm@8'],
  [pnpm(LOCK_9, 'catalog: {}'), 'pnpm@9'],
  [pnpm(LOCK_9, 'onlyBuiltDependencies: []'), 'pnpm@10'],
  [pnpm(`${LOCK_9}pnpmfileChecksum: sha256-abc\n`), 'pnpm@10'],
  [pnpm(LOCK_9, 'allowBuilds: {}'), 'pnpm@11'],
  [{ ...pnpm(LOCK_9), ...rootWith({ engines: { pnpm: '>=10.2' } }) }, 'pnpm@10'],
  [
    { ...pnpm(LOCK_9), ...rootWith({ devEngines: { packageManager: { name: 'pnpm', version: '^11' } } }) },
    'pnpm@11',
  ],
  [{ ...pnpm(LOCK_9), ...rootWith({ packageManager: 'pnpm@9.1.0' }) }, 'corepack enable'],
  [{ 'yarn.lock': '__metadata:\n  version: 6\n' }, 'yarn@3'],
])('the package manager fits the files %j', async (files, ending) => {
  const { lastTool } = await describeJob({ ...ONE_PACKAGE, ...files });
  expect(lastTool.slice(-ending.length)).toBe(ending);
});

const BUILT_PACKAGE = '{ "scripts": { "build": "tsc" } }';
const PYTHON = { 'requirements.txt': '', 'app.py': '', 'tests/test_a.py': '', 'tests/b_test.py': '' };
const PIP = '.: python -m pip install -r requirements.txt pytest';

test.each([
  [
    'a pnpm workspace',
    { ...ONE_PACKAGE, ...pnpm(LOCK_9), 'packages/b/package.json': '{ "name": "b" }' },
    ['.: pnpm install --frozen-lockfile', 'packages/a: pnpm run build'],
  ],
  [
    'a workspace that is built from its root',
    { ...createMonorepoFiles({ a: [], b: [] }), ...rootWith({ scripts: { build: 'tsc --build' } }) },
    ['.: npm install', '.: npm run build'],
  ],
  [
    'one package',
    { 'package.json': BUILT_PACKAGE, 'package-lock.json': '{}', 'a.js': '', 'src/b.js': '' },
    ['.: npm ci', '.: npm run build'],
  ],
  [
    'packages that are no workspace',
    { 'web/package.json': BUILT_PACKAGE, 'web/yarn.lock': '', 'web/a.js': '', 'loose.js': '' },
    ['web: yarn install --frozen-lockfile', 'web: yarn run build'],
  ],
  [
    'Dart',
    { 'pubspec.yaml': 'name: a', 'lib/a.dart': "part 'b.dart';", 'lib/b.dart': "part of 'a.dart';" },
    ['.: dart pub get', '.: dart analyze --no-fatal-warnings ./lib/a.dart ./lib/b.dart'],
  ],
  [
    'rebar3',
    { 'apps/a/src/a.app.src': '{application, a, []}.', 'apps/b/src/b.app.src': '{application, b, []}.' },
    ['.: rebar3 eunit --app=a,b'],
  ],
  [
    'Termux',
    {
      'repo.json': '{"pkg_format": "debian", "packages": {}}',
      'build-package.sh': '',
      'scripts/run-docker.sh': '',
      'packages/a/build.sh': '',
      'packages/a/a-extra.subpackage.sh': '',
    },
    ['.: bash ./scripts/run-docker.sh ./build-package.sh -I -a aarch64 a'],
  ],
  [
    'Python',
    { ...PYTHON, 'examples/test_c.py': '' },
    [PIP, '.: python -m pytest ./tests/b_test.py ./tests/test_a.py'],
  ],
  [
    'Python with its own names for tests',
    { ...PYTHON, 'pytest.ini': '[pytest]\npython_files = check_*.py' },
    [PIP, '.: python -m pytest'],
  ],
  ['Django', { ...PYTHON, 'manage.py': '' }, [PIP, '.: python manage.py test']],
])('the commands for %s', async (_, files, commands) => {
  expect((await describeJob(files)).commands).toEqual(commands);
});
