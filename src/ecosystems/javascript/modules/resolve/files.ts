import { getOrCreate } from '../../../../common/collections.js';
import { childPath, fileExtension, foldersUpFrom, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { listStrings } from '../packages/package-map.js';
import type { Packages } from '../packages/packages.js';

const IMPLIED_EXTENSIONS = [
  '.ts',
  '.tsx',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
  '.mts',
  '.cts',
  '.json',
  '.vue',
  '.svelte',
  '.gts',
  '.gjs',
];
/** A specifier names the file that the compiler will write. These are the extensions that its source may have. */
const SOURCE_EXTENSIONS: ReadonlyMap<string, readonly string[]> = new Map([
  ['.js', ['.ts', '.tsx', '.js', '.jsx']],
  ['.jsx', ['.tsx', '.ts', '.jsx', '.js']],
  ['.mjs', ['.mts', '.mjs']],
  ['.cjs', ['.cts', '.cjs']],
]);
const DECLARATION_EXTENSIONS: ReadonlyMap<string, string> = new Map([
  ['.js', '.d.ts'],
  ['.jsx', '.d.ts'],
  ['.mjs', '.d.mts'],
  ['.cjs', '.d.cts'],
]);

/**
 * Finds the file that an imported path means. It sees only files that git does not ignore, so the answer is the
 * same before and after a build, and on file systems that ignore letter case.
 */
export class FileLookup {
  private readonly links = new Set<string>();
  private readonly linkedFolders = new Map<string, boolean>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: Packages,
  ) {
    snapshot.source.listed.forEach((kind, path) => {
      if (kind === 'link') this.links.add(path);
    });
  }

  /**
   * Tries the path as a file and then as a folder, and declaration files last. `suffixes` are the tsconfig's
   * `moduleSuffixes`.
   */
  find(path: string, isFolder: boolean, suffixes: readonly string[]): string | undefined {
    return (
      (isFolder ? undefined : this.asFile(path, suffixes)) ??
      this.asFolder(path, suffixes) ??
      (isFolder ? undefined : (this.findDeclaration(path) ?? this.findExactFile(`${path}.d.ts`))) ??
      this.findExactFile(childPath(path, 'index.d.ts'))
    );
  }

  findExactFile(path: string): string | undefined {
    const { snapshot, links } = this;
    if (snapshot.source.listed.get(path) === 'file') return path;
    if (links.size === 0 || !(links.has(path) || this.isBehindLink(parentFolder(path)))) return undefined;
    const real = snapshot.realPath(path);
    return real !== undefined && snapshot.source.listed.get(real) === 'file' ? real : undefined;
  }

  isFolder(path: string): boolean {
    return this.snapshot.filesUnder(path).length > 0;
  }

  /** Returns `x.d.ts` for `x.js`, if that file exists. */
  findDeclaration(path: string): string | undefined {
    const extension = fileExtension(path);
    const declared = DECLARATION_EXTENSIONS.get(extension);
    return declared === undefined
      ? undefined
      : this.findExactFile(path.slice(0, -extension.length) + declared);
  }

  private asFile(path: string, suffixes: readonly string[]): string | undefined {
    const extension = fileExtension(path);
    const sources = SOURCE_EXTENSIONS.get(extension);
    const named = sources ? this.withEnding(path.slice(0, -extension.length), sources, suffixes) : undefined;
    if (named !== undefined || extension === '')
      return named ?? this.withEnding(path, IMPLIED_EXTENSIONS, suffixes) ?? this.findExactFile(path);
    return this.findExactFile(path) ?? this.withEnding(path, IMPLIED_EXTENSIONS, suffixes);
  }

  private asFolder(folder: string, suffixes: readonly string[]): string | undefined {
    const index = (candidate: string): string | undefined =>
      this.withEnding(childPath(candidate, 'index'), IMPLIED_EXTENSIONS, suffixes);
    for (const main of listStrings(this.packages.readManifestIn(folder)?.fields.main)) {
      const found = this.asFile(joinPath(folder, main), suffixes) ?? index(joinPath(folder, main));
      if (found !== undefined) return found;
    }
    return index(folder);
  }

  private withEnding(
    stem: string,
    extensions: readonly string[],
    suffixes: readonly string[],
  ): string | undefined {
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const found = this.findExactFile(stem + suffix + extension);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }

  private isBehindLink(folder: string): boolean {
    return getOrCreate(this.linkedFolders, folder, () =>
      foldersUpFrom(folder).some((candidate) => this.links.has(candidate)),
    );
  }
}
