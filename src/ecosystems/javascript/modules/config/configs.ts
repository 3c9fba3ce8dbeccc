import { getOrCreate } from '../../../../common/collections.js';
import type { PathTest } from '../../../../common/globs/globs.js';
import { matchesPattern, type Pattern } from '../../../../common/globs/patterns.js';
import { baseName, childPath, isInside, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { CONFIG_NAMES } from '../file-kinds.js';
import type { ConfigLoader, TsConfig } from './tsconfig.js';

/** Which config governs which file. */
export class Configs {
  private readonly nearest = new Map<string, TsConfig | undefined>();
  private readonly families = new Map<TsConfig, TsConfig[]>();
  private readonly tests = new Map<TsConfig, PathTest>();

  constructor(
    private readonly snapshot: Snapshot,
    readonly loader: ConfigLoader,
  ) {}

  governing(path: string): TsConfig | undefined {
    const nearest = this.nearestTo(parentFolder(path));
    if (nearest === undefined || nearest.references.length === 0) return nearest;
    return this.withReferences(nearest).find((config) => this.includes(config, path)) ?? nearest;
  }

  /** Every file that has a say in which config governs this one, or in its options. */
  filesDeciding(path: string): string[] {
    const nearest = this.nearestTo(parentFolder(path));
    return nearest ? [...nearest.chain, ...(this.governing(path)?.chain ?? [])] : [];
  }

  /** The config, then those that it refers to at any distance, nearer ones first. */
  withReferences(config: TsConfig): TsConfig[] {
    return getOrCreate(this.families, config, () => {
      const family = new Set([config]);
      for (const { references } of family) {
        for (const path of references) if (this.snapshot.isFile(path)) family.add(this.loader.load(path));
      }
      return [...family];
    });
  }

  includes(config: TsConfig, path: string): boolean {
    return getOrCreate(this.tests, config, () => inclusionTest(config))(path);
  }

  private nearestTo(folder: string): TsConfig | undefined {
    const passed: string[] = [];
    let found: TsConfig | undefined;
    for (let at = folder; ; at = parentFolder(at)) {
      found = this.nearest.get(at);
      if (found || this.nearest.has(at)) break;
      passed.push(at);
      const name = CONFIG_NAMES.find((candidate) => this.snapshot.isListed(childPath(at, candidate)));
      found = name === undefined ? undefined : this.loader.load(childPath(at, name));
      if (found || at === '') break;
    }
    for (const at of passed) this.nearest.set(at, found);
    return found;
  }
}

function inclusionTest(config: TsConfig): PathTest {
  const files = config.locations('files');
  const named = new Set(files);
  const included = config.locations('include') ?? (files ? [] : [config.folder]);
  const outputs = ['outDir', 'declarationDir'].flatMap((key) => config.location(key) ?? []);
  const excluded =
    config.locations('exclude') ?? outputs.filter((folder) => !isInside(folder, config.folder));
  const includes = included.map((glob) => patternOf(glob, /[.*?]/.test(baseName(glob)) ? '' : '/**'));
  const excludes = excluded.flatMap((glob) => [patternOf(glob, ''), patternOf(glob, '/**')]);
  return (path: string): boolean =>
    named.has(path) ||
    (includes.some((pattern) => matchesPattern(pattern, path)) &&
      !excludes.some((pattern) => matchesPattern(pattern, path)));
}

/** The compiler's only wildcards are `*`, `**` and `?`: brackets are part of a name. */
function patternOf(glob: string, ending: string): Pattern {
  const wildcard = glob.search(/[*?]/);
  if (wildcard === -1) return { base: glob, rest: '', negated: false };
  const restStart = glob.lastIndexOf('/', wildcard) + 1;
  const rest = glob.slice(restStart).replace(/[[\]{}()!]/g, '\\$&') + ending;
  return { base: glob.slice(0, Math.max(0, restStart - 1)), rest, negated: false };
}
