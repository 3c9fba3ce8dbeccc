// Tells whether git would ignore a path that need not exist. It reads the .gitignore files, so it works for any commit.
import ignore, { type Ignore } from 'ignore';
import { getOrCreate } from '../../common/collections.js';
import { childPath, foldersUpFrom, leavesRoot, parentFolder, relativePath } from '../../common/paths.js';
import type { Snapshot } from '../../snapshot/snapshot.js';

export class IgnoreRules {
  private readonly rulesByFolder = new Map<string, Ignore | undefined>();

  constructor(private readonly snapshot: Snapshot) {}

  /** As in git, nothing inside an ignored folder can be included again. */
  ignoresFile(path: string): boolean {
    if (path === '' || leavesRoot(path)) return false;
    const folders = foldersUpFrom(parentFolder(path)).filter((folder) => folder !== '');
    return folders.some((folder) => this.matchesRule(folder, '/')) || this.matchesRule(path);
  }

  /** The nearest .gitignore with a matching rule decides. A folder has the suffix `/`. */
  matchesRule(path: string, suffix: '/' | '' = ''): boolean {
    for (const folder of foldersUpFrom(parentFolder(path))) {
      const result = this.readRules(folder)?.test(relativePath(folder, path) + suffix);
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  }

  private readRules(folder: string): Ignore | undefined {
    return getOrCreate(this.rulesByFolder, folder, () => {
      const text = this.snapshot.read(childPath(folder, '.gitignore'));
      return text === undefined
        ? undefined
        : ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    });
  }
}
