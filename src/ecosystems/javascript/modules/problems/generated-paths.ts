import type { Ignore } from 'ignore';
import { getOrCreate } from '../../../../common/collections.js';
import {
  childPath,
  fileExtension,
  foldersUpFrom,
  isInside,
  parentFolder,
  relativePath,
} from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { isSource } from '../file-kinds.js';

const SUBMODULE_PATH = /^[ \t]*path[ \t]*=(.+)$/gm;
const ENDINGS = ['.ts', '.tsx', '.js', '.mjs', '.json', '.d.ts', '/index.ts', '/index.js'];

/**
 * Returns a test for whether a missing file is one that git would ignore, or lies in a submodule. A build or a
 * checkout brings such a file, so its absence is no mistake. The test reads the .gitignore files, so it works for
 * any commit.
 */
export async function createGeneratedPathTest(snapshot: Snapshot): Promise<(path: string) => boolean> {
  const { default: ignore } = await import('ignore');
  const submodules = [...(snapshot.read('.gitmodules') ?? '').matchAll(SUBMODULE_PATH)].map(([, path]) =>
    (path as string).trim(),
  );
  const rulesByFolder = new Map<string, Ignore | undefined>();
  const readRules = (folder: string): Ignore | undefined =>
    getOrCreate(rulesByFolder, folder, () => {
      const text = snapshot.read(childPath(folder, '.gitignore'));
      return text === undefined
        ? undefined
        : ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    });

  // The nearest .gitignore with a matching rule decides.
  const isIgnored = (path: string): boolean => {
    for (const folder of foldersUpFrom(parentFolder(path))) {
      const result = readRules(folder)?.test(relativePath(folder, path));
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  };

  // A project that compiles in place ignores `*.js`. That rule must not excuse every misspelled import.
  const isIgnoredByName = (path: string): boolean => {
    const folder = parentFolder(path);
    const ignoresAnyName = isIgnored(
      childPath(folder, `any-name${path.endsWith('.d.ts') ? '.d.ts' : fileExtension(path)}`),
    );
    return isIgnored(path) && (!ignoresAnyName || isIgnored(childPath(folder, 'any-name')));
  };

  return (path) => {
    if (path === '') return false;
    if (submodules.some((folder) => isInside(folder, path) && snapshot.filesUnder(folder).length === 0))
      return true;
    const stem = isSource(path) ? path.slice(0, -fileExtension(path).length) : path;
    const spellings = [path, ...ENDINGS.map((ending) => stem + ending)];
    return spellings.some((spelling) => isIgnoredByName(spelling) || snapshot.isFile(spelling));
  };
}
