import type { Ignore } from 'ignore';
import { getOrCreate } from '../../../../common/collections.js';
import { childPath, fileExtension, foldersUpFrom, parentFolder, relativePath } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { isSource } from '../file-kinds.js';

const ENDINGS = ['.ts', '.tsx', '.js', '.mjs', '.json', '.d.ts', '/index.ts', '/index.js'];

/**
 * Returns a test for whether git would ignore the file that an import is missing. A build or a developer makes such
 * a file, so its absence is no mistake. The test reads the .gitignore files, which gives one answer for every commit.
 */
export async function createGeneratedPathTest(snapshot: Snapshot): Promise<(path: string) => boolean> {
  const { default: ignore } = await import('ignore');
  const rulesByFolder = new Map<string, Ignore | undefined>();
  const readRules = (folder: string): Ignore | undefined =>
    getOrCreate(rulesByFolder, folder, () => {
      const text = snapshot.read(childPath(folder, '.gitignore'));
      return text === undefined ? undefined : ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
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
    const ignoresAnyName = isIgnored(childPath(folder, `any-name${path.endsWith('.d.ts') ? '.d.ts' : fileExtension(path)}`));
    return isIgnored(path) && (!ignoresAnyName || isIgnored(childPath(folder, 'any-name')));
  };

  return (path) => {
    if (path === '') return false;
    const stem = isSource(path) ? path.slice(0, -fileExtension(path).length) : path;
    const spellings = [path, ...ENDINGS.map((ending) => stem + ending)];
    return spellings.some((spelling) => isIgnoredByName(spelling) || snapshot.isFile(spelling));
  };
}
