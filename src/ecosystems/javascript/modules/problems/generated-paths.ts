import { childPath, fileExtension, isInside, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { isSource } from '../file-kinds.js';

const SUBMODULE_PATH = /^[ \t]*path[ \t]*=(.+)$/gm;
const ENDINGS = ['.ts', '.tsx', '.js', '.mjs', '.json', '.d.ts', '/index.ts', '/index.js'];

export function listSubmodules(snapshot: Snapshot): string[] {
  return [...(snapshot.read('.gitmodules') ?? '').matchAll(SUBMODULE_PATH)].map(([, path]) =>
    (path as string).trim(),
  );
}

/**
 * Returns a test for whether a missing file is one that git would ignore, or lies in a submodule. A build or a
 * checkout brings such a file, so its absence is no mistake. The test reads the .gitignore files, so it works for
 * any commit.
 */
export async function createGeneratedPathTest(snapshot: Snapshot): Promise<(path: string) => boolean> {
  const { IgnoreRules } = await import('../../../shared/ignore-rules.js');
  const submodules = listSubmodules(snapshot);
  const rules = new IgnoreRules(snapshot);
  const isIgnored = (path: string): boolean => rules.matchesRule(path);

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
