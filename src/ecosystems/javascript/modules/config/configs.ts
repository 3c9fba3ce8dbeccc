import { getOrCreate } from '../../../../common/collections.js';
import type { PathTest } from '../../../../common/globs/globs.js';
import { matchesPattern, type Pattern } from '../../../../common/globs/patterns.js';
import { baseName, childPath, isInside, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { CONFIG_NAMES } from '../file-kinds.js';
import type { ConfigLoader, TsConfig } from './tsconfig.js';

/** Finds the tsconfig or jsconfig that governs each file. */
export class ConfigLookup {
  private readonly nearest = new Map<string, TsConfig | undefined>();
  private readonly referenceChains = new Map<TsConfig, TsConfig[]>();
  private readonly tests = new Map<TsConfig, PathTest>();

  constructor(
    private readonly snapshot: Snapshot,
    readonly loader: ConfigLoader,
  ) {}

  findGoverningConfig(path: string, folder: string = parentFolder(path)): TsConfig | undefined {
    const nearest = this.findNearest(folder);
    if (nearest === undefined || nearest.references.length === 0) return nearest;
    return this.withReferences(nearest).find((config) => this.includes(config, path)) ?? nearest;
  }

  /** Returns every file that affects which config governs this one, or the options of that config. */
  listDecidingFiles(path: string): string[] {
    const nearest = this.findNearest(parentFolder(path));
    return nearest ? [...nearest.chain, ...(this.findGoverningConfig(path)?.chain ?? [])] : [];
  }

  /** Returns the config and all that it references, directly or not, with the nearer ones first. */
  withReferences(config: TsConfig): TsConfig[] {
    return getOrCreate(this.referenceChains, config, () => {
      const reached = new Set([config]);
      for (const { references } of reached) {
        for (const path of references) if (this.snapshot.isFile(path)) reached.add(this.loader.load(path));
      }
      return [...reached];
    });
  }

  includes(config: TsConfig, path: string): boolean {
    return getOrCreate(this.tests, config, () => createInclusionTest(config))(path);
  }

  private findNearest(folder: string): TsConfig | undefined {
    const known = this.nearest.get(folder);
    if (known || this.nearest.has(folder)) return known;
    const name = CONFIG_NAMES.find((candidate) => this.snapshot.isListed(childPath(folder, candidate)));
    let config: TsConfig | undefined;
    if (name !== undefined) config = this.loader.load(childPath(folder, name));
    else if (folder !== '') config = this.findNearest(parentFolder(folder));
    this.nearest.set(folder, config);
    return config;
  }
}

function createInclusionTest(config: TsConfig): PathTest {
  const files = config.getPaths('files');
  const named = new Set(files);
  const included = config.getPaths('include') ?? (files ? [] : [config.folder]);
  const outputs = ['outDir', 'declarationDir'].flatMap((key) => config.getPath(key) ?? []);
  const excluded = config.getPaths('exclude') ?? outputs.filter((folder) => !isInside(folder, config.folder));
  const includes = included.map((glob) => toPattern(glob, /[.*?]/.test(baseName(glob)) ? '' : '/**'));
  const excludes = excluded.flatMap((glob) => [toPattern(glob, ''), toPattern(glob, '/**')]);
  return (path: string): boolean =>
    named.has(path) ||
    (includes.some((pattern) => matchesPattern(pattern, path)) &&
      !excludes.some((pattern) => matchesPattern(pattern, path)));
}

/** Converts a glob of a tsconfig. Its only wildcards are `*`, `**` and `?`, so brackets are part of a name. */
function toPattern(glob: string, ending: string): Pattern {
  const wildcard = glob.search(/[*?]/);
  if (wildcard === -1) return { base: glob, rest: '', negated: false };
  const restStart = glob.lastIndexOf('/', wildcard) + 1;
  const rest = glob.slice(restStart).replace(/[[\]{}()!]/g, '\\$&') + ending;
  return { base: glob.slice(0, Math.max(0, restStart - 1)), rest, negated: false };
}
