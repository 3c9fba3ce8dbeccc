import { getOrCreate, groupBy } from '../../../../common/collections.js';
import { childPath, foldersUpFrom, isInside, parentFolder, relativePath } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import type { Configs } from '../config/configs.js';
import type { TsConfig } from '../config/tsconfig.js';
import { isDeclaration, isSource, isTypeScript } from '../file-kinds.js';

const CONFIG_FILE = /(?:^|\/)tsconfig(?:\.[^/]+)?\.json$/;
const OUTPUT_ENDING = /\.(?:d\.[cm]?ts|[cm]?js|jsx)$/;
const BUNDLED = /^(?:dist|build|lib|out|esm?|cjs)\/(?:(?:esm?|cjs|mjs|commonjs|types|modern|legacy|src)\/)*/;

interface Output {
  readonly folder: string;
  readonly config: TsConfig;
}

/** Where compilers write, and which source each of their files comes from. */
export class Outputs {
  private readonly configFiles: ReadonlyMap<string, string[]>;
  private readonly declared = new Map<string, Output[]>();
  private readonly holding = new Map<string, Output[]>();
  private readonly roots = new Map<TsConfig, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly configs: Configs,
  ) {
    const named = snapshot.files.filter((path) => path.endsWith('.json') && CONFIG_FILE.test(path));
    this.configFiles = groupBy(named, parentFolder);
  }

  /** Whether a config above this folder writes into it, and reads nothing from it. */
  isOutput(folder: string): boolean {
    return this.outputsHolding(folder).some(
      ({ folder: output, config }) =>
        config.value('noEmit') !== true &&
        config.value('emitDeclarationOnly') !== true &&
        !isInside(output, this.rootOf(config)),
    );
  }

  /** The paths that the source of a file in an `outDir` could have, to be completed like a specifier. */
  sourcesOf(path: string): string[] {
    return this.outputsHolding(path).flatMap(({ folder, config }) =>
      spellingsOfSource(
        isInside(path, folder)
          ? this.rootOf(config)
          : childPath(this.rootOf(config), relativePath(folder, path)),
      ),
    );
  }

  /** The same by the bundlers' convention, for a package whose configs name no `outDir`. */
  likelySourcesOf(packageFolder: string, path: string): string[] {
    const inner = relativePath(packageFolder, path);
    return BUNDLED.test(inner)
      ? spellingsOfSource(childPath(packageFolder, inner.replace(BUNDLED, 'src/')))
      : [];
  }

  /** The deepest first, since one config may write to `dist` and another to `dist/cjs`. */
  private outputsHolding(path: string): Output[] {
    return getOrCreate(this.holding, path, () =>
      foldersUpFrom(path)
        .flatMap((above) => (this.configFiles.has(above) ? this.declaredIn(above) : []))
        .filter(({ folder }) => isInside(folder, path))
        .sort((left, right) => right.folder.length - left.folder.length),
    );
  }

  private declaredIn(folder: string): Output[] {
    return getOrCreate(this.declared, folder, () => {
      const paths = (this.configFiles.get(folder) ?? []).toSorted(
        (left, right) => left.length - right.length,
      );
      const family = new Set(
        paths.flatMap((path) => this.configs.withReferences(this.configs.loader.load(path))),
      );
      return [...family].flatMap((config) =>
        ['outDir', 'declarationDir']
          .flatMap((key) => config.location(key) ?? [])
          .filter((output) => !isInside(output, config.folder))
          .map((output) => ({ folder: output, config })),
      );
    });
  }

  /** Without a `rootDir`, the compiler takes the deepest folder that holds all its sources. */
  private rootOf(config: TsConfig): string {
    return getOrCreate(this.roots, config, () => {
      const written = config.location('rootDir');
      if (written !== undefined || config.value('composite') === true) return written ?? config.folder;
      const isCompiled = config.value('allowJs') === true ? isSource : isTypeScript;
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

/** Build scripts often give `x.ts` the name `x.mjs` or `x.cjs`. */
function spellingsOfSource(path: string): string[] {
  const loaded = path.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return [loaded, path.replace(OUTPUT_ENDING, '')];
}
