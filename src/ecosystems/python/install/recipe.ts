// How a printed workflow installs a Python project and runs its tests.
import { childPath } from '../../../common/paths.js';
import type { Recipe, ToolStep } from '../../../model/recipe.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { findValues, readManifest } from '../resolve/manifests.js';
import { findInstaller } from './installers.js';

// A command may hold no name from the repository, so only these usual names are looked for.
const TEST_GROUPS = ['test', 'tests', 'testing', 'dev'];
const REQUIREMENTS_FILES = [
  'requirements.txt',
  ...TEST_GROUPS.flatMap((name) => [
    `requirements-${name}.txt`,
    `requirements_${name}.txt`,
    `${name}-requirements.txt`,
    `requirements/${name}.txt`,
  ]),
];
const PYTEST_SETTINGS_FILES = ['pyproject.toml', 'pytest.ini', 'pytest.toml', 'setup.cfg', 'tox.ini'];
const SET_UP_PYTHON = 'actions/setup-python@v6';

export function describeRecipe(context: ProjectContext): Recipe {
  const { snapshot, folder } = context;
  const has = (name: string): boolean => snapshot.isListed(childPath(folder, name));
  const { pyproject } = readManifest(snapshot, folder, []);
  const testExtras = TEST_GROUPS.filter(
    (name) => findValues(pyproject, `project.optional-dependencies.${name}`).length > 0,
  );
  const testGroups = TEST_GROUPS.filter(
    (name) => findValues(pyproject, `dependency-groups.${name}`).length > 0,
  );
  const extraFlags = testExtras.map((name) => `--extra ${name}`);
  const groupFlags = testGroups.map((name) => `--group ${name}`);
  const setUpPython: ToolStep = {
    uses: SET_UP_PYTHON,
    with: snapshot.isListed('.python-version')
      ? { 'python-version-file': '.python-version' }
      : { 'python-version': '3.x' },
  };
  const finish = (tools: readonly ToolStep[], install: readonly string[], pytest: string): Recipe => ({
    tools,
    install: install.join(' '),
    build: usesPytestDefaults(context) ? formatTestCommand(pytest) : undefined,
    bringsDependencies: true,
  });

  const installer = findInstaller(snapshot, folder, pyproject);
  if (installer === 'uv') {
    const install = [
      has('uv.lock') ? 'uv sync --locked' : 'uv sync',
      '--all-packages',
      ...extraFlags,
      ...groupFlags,
    ];
    return finish([{ uses: 'astral-sh/setup-uv@v7' }], install, 'uv run --no-sync python -m pytest');
  }
  if (installer === 'poetry') {
    const install = ['poetry install --no-interaction', ...testExtras.map((name) => `--extras ${name}`)];
    return finish([setUpPython, { run: 'pipx install poetry' }], install, 'poetry run python -m pytest');
  }
  const isInstallable =
    has('setup.py') || ['project', 'build-system'].some((key) => findValues(pyproject, key).length > 0);
  const requirements = [
    ...REQUIREMENTS_FILES.filter(has).map((name) => `-r ${name}`),
    ...(isInstallable ? [testExtras.length > 0 ? `-e '.[${testExtras.join(',')}]'` : '-e .'] : []),
    ...groupFlags,
  ];
  if (usesPytestDefaults(context)) requirements.push('pytest');
  if (requirements.length === 0) return { tools: [setUpPython], bringsDependencies: true };
  return finish([setUpPython], ['python -m pip install', ...requirements], 'python -m pytest');
}

/** Otherwise a command that picks test files by pytest's default names would silently skip some tests. */
function usesPytestDefaults({ snapshot, folder }: ProjectContext): boolean {
  const read = (name: string): string => snapshot.read(childPath(folder, name)) ?? '';
  const settings = PYTEST_SETTINGS_FILES.map(read).join('\n');
  if (settings.includes('python_files')) return false;
  const hasConftest = snapshot.filesUnder(folder).some((path) => path.endsWith('conftest.py'));
  return hasConftest || [settings, ...REQUIREMENTS_FILES.map(read)].some((text) => text.includes('pytest'));
}

/** Python builds nothing, so only test files have work. pytest exits with 5 for a file that holds no test. */
function formatTestCommand(pytest: string): string {
  return [
    '# Examples and test data have dependencies of their own, or are not meant to pass.',
    'case "/$UNIT" in /example/* | /examples/* | /docs/* | */fixtures/* | */testdata/*) exit 0 ;; esac',
    `case "\${UNIT##*/}" in test_*.py | *_test.py) ${pytest} "$UNIT_PATH" || [ $? = 5 ] ;; esac`,
  ].join('\n');
}
