// Tells from a file's path what it is to Python, such as a module, a stub or a manifest.
import { baseName } from '../../common/paths.js';

export const PACKAGE_FILE = '__init__.py';
/** A folder with one of these is a project of its own, with its own source roots. */
export const MANIFESTS = ['pyproject.toml', 'setup.cfg', 'setup.py'] as const;

const TEST_FILE = /^test_.*\.py$|_test\.py$/;
const INSTALLED = /(?:^|\/)(?:__pycache__|site-packages|\.venv|\.tox|\.nox|\.eggs)\//;
const TEST_DATA =
  /(?:^|\/)(?:_*(?:test[-_]?)?fixtures?_*|test[-_]?data|(?:tests?|testing)\/(?:.*\/)?(?:data|resources))\//;
const TESTS_OR_EXAMPLES = /(?:^|\/)(?:tests?|testing|examples?|samples?|docs?|benchmarks?)(?:\/|$)/;
const TEMPLATE = /\{[{%]|(?:^|\/)[^/]*templates?\//;
const DEPENDENCY_FILE_END = /lock|file|toml|\.txt|\.in/;
const DEPENDENCY_FILE =
  /(?:^|\/)(?:(?:uv|poetry|pdm|Pipfile)\.lock|Pipfile|pylock\.(?:[^/]+\.)?toml|(?:[^/]*requirements[^/]*|constraints[^/]*|requirements\/[^/]+)\.(?:txt|in))$/;

export function isPythonFile(path: string): boolean {
  return path.endsWith('.py') || path.endsWith('.pyi');
}

export function isStub(path: string): boolean {
  return path.endsWith('.pyi');
}

/** Returns whether pytest collects the file by default. */
export function isTestFile(path: string): boolean {
  return TEST_FILE.test(baseName(path));
}

/** Returns whether the path is inside a folder that an installer or a tool fills. */
export function isInstalled(path: string): boolean {
  return INSTALLED.test(path);
}

/** Such files are often invalid on purpose, so their problems are not reported. */
export function isTestDataOrTemplate(path: string): boolean {
  return TEST_DATA.test(path) || TEMPLATE.test(path);
}

/** Returns the outermost folder of test data around the path. */
export function findTestDataFolder(path: string): string | undefined {
  const match = TEST_DATA.exec(path);
  return match ? path.slice(0, match.index + match[0].length - 1) : undefined;
}

/** Returns whether the path is, or is inside, a folder of tests, examples or documentation. */
export function isInTestsOrExamples(path: string): boolean {
  return TESTS_OR_EXAMPLES.test(path) || TEST_DATA.test(`${path}/`);
}

/** Returns whether the file is a lock file or a list of requirements. */
export function isDependencyFile(path: string): boolean {
  // The first test is much quicker, and is asked of every file.
  return DEPENDENCY_FILE_END.test(path.slice(-4)) && DEPENDENCY_FILE.test(path);
}
