import { join, posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { findCacheFolder } from '../../../src/ecosystems/python/install/caches.js';
import { findProjects } from '../../../src/projects/find.js';
import { type Files, makeFolder } from '../../support/folder.js';
import { open } from '../../support/pipeline.js';

async function findProject(files: Files, env = {}) {
  const [{ ecosystem, context }] = await findProjects(
    await open(makeFolder({ 'a.py': '', ...files }), {}, env),
  );
  return {
    caches: await ecosystem.listPackageCaches(context),
    recipe: await ecosystem.createRecipe(context),
  };
}

test.each([
  ['pip', '/h/.cache/pip', '/h/Library/Caches/pip', 'C:\\Local\\pip\\Cache'],
  ['uv', '/h/.cache/uv', '/h/.cache/uv', 'C:\\Local\\uv\\cache'],
  ['poetry', '/h/.cache/pypoetry', '/h/Library/Caches/pypoetry', 'C:\\Local\\pypoetry\\Cache'],
] as const)('the cache of %s on each system', (installer, linux, mac, windows) => {
  expect(findCacheFolder(installer, { HOME: '/h' }, 'linux', posix)).toBe(linux);
  expect(findCacheFolder(installer, { HOME: '/h' }, 'darwin', posix)).toBe(mac);
  expect(findCacheFolder(installer, { LOCALAPPDATA: 'C:\\Local' }, 'win32', win32)).toBe(windows);
  expect(findCacheFolder(installer, { XDG_CACHE_HOME: '/h/.cache' }, 'linux', posix)).toBe(linux);
  const chosen = { HOME: '/h', [`${installer.toUpperCase()}_CACHE_DIR`]: '~/mine' };
  expect(findCacheFolder(installer, chosen, 'linux', posix)).toBe('/h/mine');
  expect(findCacheFolder(installer, {}, 'linux', posix)).toBeUndefined();
});

test('each installer gets one cache, whose key follows its lock file', async () => {
  const home = makeFolder();
  const env = { POETRY_CACHE_DIR: join(home, 'poetry'), HOME: home, LOCALAPPDATA: home };
  const files = {
    'api/uv.lock': '1',
    'api/lib/pyproject.toml': '',
    'bot/poetry.lock': '',
    'web/requirements.txt': '',
  };
  const { caches } = await findProject(files, env);
  expect(caches.map(({ name }) => name)).toEqual(['uv-cache', 'poetry-cache', 'pip-cache']);
  expect(caches[0].store.variables).toEqual({ UV_CACHE_DIR: caches[0].paths[0] });
  expect(caches[1].paths).toEqual(['artifacts', 'cache'].map((name) => join(home, 'poetry', name)));

  const changed = await findProject({ ...files, 'api/uv.lock': '2' }, env);
  expect(
    changed.caches.map(({ dependencies }, index) => dependencies === caches[index].dependencies),
  ).toEqual([false, true, true]);
});

test.each([
  [
    { 'uv.lock': '', 'pyproject.toml': '[dependency-groups]\ntest = ["pytest"]' },
    'uv sync --locked --all-packages --group test',
  ],
  [{ 'pyproject.toml': '[tool.poetry]\nname = "a"', 'conftest.py': '' }, 'poetry install --no-interaction'],
  [
    { 'pyproject.toml': '[project.optional-dependencies]\ntest = ["pytest"]', 'requirements.txt': '' },
    'python -m pip install -r requirements.txt -e .[test] pytest',
  ],
])('the recipe installs with the tool of %j', async (files, install) => {
  const { recipe } = await findProject(files);
  expect(recipe.install[0].command.join(' ')).toBe(install);
});

test.each([
  [{ 'pytest.ini': '[pytest]\npython_files = check_*.py' }, 'python -m pytest'],
  [{ 'manage.py': '' }, 'python manage.py test'],
])("one job runs all tests where pytest's default names may not hold: %j", async (files, expected) => {
  const { recipe } = await findProject(files);
  expect(recipe.buildTogether([]).map(({ command }) => command.join(' '))).toEqual([expected]);
  expect(recipe.needsOneJob).toBe(true);
});

test('pytest gets only the test files, and may find no test in them', async () => {
  const { recipe } = await findProject({ 'conftest.py': '' });
  const paths = ['tests/test_a.py', 'a_test.py', 'test_apps/a.py', 'examples/test_a.py'];
  expect(recipe.buildTogether(paths.map((path) => ({ path })))).toMatchObject([
    {
      command: ['python', '-m', 'pytest'],
      operands: ['./tests/test_a.py', './a_test.py'],
      passingExitCodes: [5],
    },
  ]);
  expect(recipe.buildTogether([{ path: 'a.py' }])).toEqual([]);
});
