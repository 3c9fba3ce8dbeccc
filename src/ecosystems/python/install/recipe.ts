// Says how a CI job installs a Python project and runs its tests. Python builds nothing, so only test files have work.
import { baseName, childPath, relativePath } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { BuildCommand, Recipe, ToolStep } from '../../../model/recipe.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { findValues, readManifest } from '../resolve/manifests.js';
import { findInstaller } from './installers.js';

/** The usual names of the extras, dependency groups and requirements files that tests need. */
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
const DEFAULT_TEST_FILE = /^test_.*\.py$|_test\.py$/;
// Examples and test data have dependencies of their own, or are not meant to pass.
const EXAMPLE_OR_TEST_DATA = /^\.\/(?:examples?|docs)\/|\/(?:fixtures|testdata)\//;
const NO_TESTS_EXIT_CODE = 5;

interface Environment {
  readonly tools: readonly ToolStep[];
  readonly install: readonly (readonly string[])[];
  /** The command that starts the environment's interpreter. */
  readonly python: readonly string[];
}

export function describeRecipe(context: ProjectContext): Recipe {
  const { snapshot, folder } = context;
  const read = (name: string): string => snapshot.read(childPath(folder, name)) ?? '';
  const settings = PYTEST_SETTINGS_FILES.map(read).join('\n');
  const listsPytest = [settings, ...REQUIREMENTS_FILES.map(read)].some((text) => text.includes('pytest'));
  const { tools, install, python } = describeEnvironment(context, listsPytest);
  const setUp = { tools, install: install.map((command) => ({ folder, command })) };
  const pytest = { folder, command: [...python, '-m', 'pytest'], passingExitCodes: [NO_TESTS_EXIT_CODE] };

  // In these two cases, picking test files by pytest's default names would silently skip some tests.
  if (settings.includes('python_files'))
    return { ...setUp, needsOneJob: true, buildTogether: () => [pytest] };
  if (!listsPytest && snapshot.isFile(childPath(folder, 'manage.py'))) {
    const djangoTests = { folder, command: [...python, 'manage.py', 'test'] };
    return { ...setUp, needsOneJob: true, buildTogether: () => [djangoTests] };
  }
  return { ...setUp, buildTogether: (units) => addTestFiles(pytest, units) };
}

function addTestFiles(pytest: BuildCommand, units: readonly Unit[]): BuildCommand[] {
  const operands = units
    .filter(({ path }) => DEFAULT_TEST_FILE.test(baseName(path)))
    .map(({ path }) => `./${relativePath(pytest.folder, path)}`)
    .filter((path) => !EXAMPLE_OR_TEST_DATA.test(path));
  return operands.length > 0 ? [{ ...pytest, operands }] : [];
}

/** pytest is added when the project does not list it, because it also runs tests written for unittest. */
function describeEnvironment({ snapshot, folder }: ProjectContext, listsPytest: boolean): Environment {
  const has = (name: string): boolean => snapshot.isListed(childPath(folder, name));
  const { pyproject } = readManifest(snapshot, folder, []);
  const defines = (key: string): boolean => findValues(pyproject, key).length > 0;
  const extras = TEST_GROUPS.filter((name) => defines(`project.optional-dependencies.${name}`));
  const groups = TEST_GROUPS.filter((name) => defines(`dependency-groups.${name}`));
  const repeatFlag = (flag: string, values: readonly string[]): string[] =>
    values.flatMap((value) => [flag, value]);
  const setUpPython: ToolStep = {
    uses: 'actions/setup-python@v6',
    with: snapshot.isListed('.python-version')
      ? { 'python-version-file': '.python-version' }
      : { 'python-version': '3.x' },
  };

  const installer = findInstaller(snapshot, folder, pyproject);
  if (installer === 'uv') {
    const sync = ['uv', 'sync', ...(has('uv.lock') ? ['--locked'] : []), '--all-packages'];
    return {
      tools: [{ uses: 'astral-sh/setup-uv@v7' }],
      install: [[...sync, ...repeatFlag('--extra', extras), ...repeatFlag('--group', groups)]],
      python: ['uv', 'run', '--no-sync', ...(listsPytest ? [] : ['--with', 'pytest']), 'python'],
    };
  }
  if (installer === 'poetry') {
    const python = ['poetry', 'run', 'python'];
    return {
      tools: [setUpPython, { run: 'pipx install poetry' }],
      install: [
        ['poetry', 'install', '--no-interaction', ...repeatFlag('--extras', extras)],
        ...(listsPytest ? [] : [[...python, '-m', 'pip', 'install', 'pytest']]),
      ],
      python,
    };
  }
  const isInstallable = has('setup.py') || defines('project') || defines('build-system');
  const project = extras.length > 0 ? `.[${extras.join(',')}]` : '.';
  const requirements = [
    ...repeatFlag('-r', REQUIREMENTS_FILES.filter(has)),
    ...(isInstallable ? ['-e', project] : []),
    ...repeatFlag('--group', groups),
  ];
  return {
    tools: [setUpPython],
    install: [['python', '-m', 'pip', 'install', ...requirements, 'pytest']],
    python: ['python'],
  };
}
