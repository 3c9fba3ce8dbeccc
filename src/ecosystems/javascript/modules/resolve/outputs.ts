import { getOrCreate, groupBy } from '../../../../common/collections.js';
import { childPath, foldersUpFrom, isInside, parentFolder, relativePath } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { ConfigLookup } from '../config/configs.js';
import type { TsConfig } from '../config/tsconfig.js';
import { isDeclaration, isSource, isTypeScript } from '../file-kinds.js';

const CONFIG_FILE = /(?:^|\/)tsconfig(?:\.[^/]+)?\.json$/;
const OUTPUT_ENDING = /\.(?:d\.[cm]?ts|[cm]?js|jsx)$/;
const BUNDLED = /^(?:dist|build|lib|out|esm?|cjs)\/(?:(?:esm?|cjs|mjs|commonjs|types|modern|legacy|src)\/)*/;

/** A package's sources are usually in one of these. Svelte libraries are built from `src/lib`. */
export const SOURCE_FOLDERS: readonly string[] = ['src', 'src/lib', 'source', 'lib'];

interface CompilerOutput {
  readonly folder: string;
  readonly config: TsConfig;
}

/** Knows the folders that compilers write to, and which source each output file comes from. */
export class CompilerOutputs {
  private readonly configFiles: ReadonlyMap<string, string[]>;
  private readonly declared = new Map<string, CompilerOutput[]>();
  private readonly above = new Map<string, readonly CompilerOutput[]>();
  private readonly holding = new Map<string, CompilerOutput[]>();
  private readonly roots = new Map<TsConfig, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly configs: ConfigLookup,
  ) {
    const named = snapshot.files.filter((path) => path.endsWith('.json') && CONFIG_FILE.test(path));
    this.configFiles = groupBy(named, parentFolder);
  }

  /** Returns whether a config above this folder writes into it and has no sources in it. */
  isOutput(folder: string): boolean {
    return this.listOutputsUpFrom(folder).some(
      ({ folder: output, config }) =>
        isInside(output, folder) &&
        config.getValue('noEmit') !== true &&
        config.getValue('emitDeclarationOnly') !== true &&
        !isInside(output, this.findRootDir(config)),
    );
  }

  /** Returns the possible sources of a file in an `outDir`. Like specifiers, they may lack an extension. */
  findSources(path: string): string[] {
    return this.findEnclosingOutputs(path).flatMap(({ folder, config }) =>
      listSourceCandidates(
        isInside(path, folder)
          ? this.findRootDir(config)
          : childPath(this.findRootDir(config), relativePath(folder, path)),
      ),
    );
  }

  /** Guesses the sources of a bundled file by convention: `dist/x.js` comes from `src/x`. */
  guessSources(packageFolder: string, path: string): string[] {
    const inner = relativePath(packageFolder, path);
    if (!BUNDLED.test(inner)) return [];
    return SOURCE_FOLDERS.flatMap((source) =>
      listSourceCandidates(childPath(packageFolder, inner.replace(BUNDLED, `${source}/`))),
    );
  }

  /**
   * Returns the output folders around a path, deepest first: one config may write to `dist` and another to
   * `dist/cjs`.
   */
  private findEnclosingOutputs(path: string): CompilerOutput[] {
    return getOrCreate(this.holding, path, () => {
      const outputs = this.listOutputsUpFrom(path).filter(({ folder }) => isInside(folder, path));
      return outputs.sort((left, right) => right.folder.length - left.folder.length);
    });
  }

  /** Returns the outputs of the configs in and above a folder, the nearest first. */
  private listOutputsUpFrom(folder: string): readonly CompilerOutput[] {
    return getOrCreate(this.above, folder, () => {
      const own = this.configFiles.has(folder) ? this.listOutputsIn(folder) : undefined;
      const outer = folder === '' ? [] : this.listOutputsUpFrom(parentFolder(folder));
      return own ? [...own, ...outer] : outer;
    });
  }

  private listOutputsIn(folder: string): CompilerOutput[] {
    return getOrCreate(this.declared, folder, () => {
      const paths = (this.configFiles.get(folder) ?? []).toSorted(
        (left, right) => left.length - right.length,
      );
      const configs = new Set(
        paths.flatMap((path) => this.configs.withReferences(this.configs.loader.load(path))),
      );
      return [...configs].flatMap((config) =>
        ['outDir', 'declarationDir']
          .flatMap((key) => config.getPath(key) ?? [])
          .filter((output) => !isInside(output, config.folder))
          .map((output) => ({ folder: output, config })),
      );
    });
  }

  /** Returns the `rootDir`. By default, the compiler takes the deepest folder that holds all its sources. */
  private findRootDir(config: TsConfig): string {
    return getOrCreate(this.roots, config, () => {
      const written = config.getPath('rootDir');
      if (written !== undefined || config.getValue('composite') === true) return written ?? config.folder;
      const isCompiled = config.getValue('allowJs') === true ? isSource : isTypeScript;
      let root: string | undefined;
      for (const path of this.snapshot.filesUnder(config.folder)) {
        if (root !== undefined && isInside(root, path)) continue;
        if (!isCompiled(path) || isDeclaration(path) || !this.configs.includes(config, path)) continue;
        root = foldersUpFrom(root ?? parentFolder(path)).find((folder) => isInside(folder, path));
      }
      return root ?? config.folder;
    });
  }
}

/** Returns the names that the source may have. Build scripts often write `x.ts` as `x.mjs` or `x.cjs`. */
function listSourceCandidates(path: string): string[] {
  const loaded = path.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return [loaded, path.replace(OUTPUT_ENDING, '')];
}
