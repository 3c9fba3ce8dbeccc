import { getOrCreate, isRecord } from '../../../../common/collections.js';
import { childPath, foldersUpFrom, isInside, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Problem } from '../../../../model/graph.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { catchAsProblem } from '../../../shared/problems.js';
import { entriesAt, parseJsonSettings, readManifest, type SettingsFile } from '../../npm/manifest.js';
import { targetsInMap } from '../resolve/package-map.js';
import { type Packages, splitPackageName } from '../resolve/packages.js';
import { generatedOptions } from './frameworks.js';

const CONFIG_DIR = '${configDir}';
const FILE_LISTS = ['files', 'include', 'exclude'];
const MAX_EXTENDS_DEPTH = 50;

/** A value, with the folder of the config that wrote it. */
interface Setting {
  readonly value: unknown;
  readonly folder: string;
}

/** A tsconfig or jsconfig with all that it extends. Its paths are paths of the snapshot. */
export class TsConfig {
  readonly folder: string;

  constructor(
    private readonly snapshot: Snapshot,
    readonly path: string,
    /** Compiler options and the lists of files, by key. */
    readonly settings: ReadonlyMap<string, Setting>,
    /** Itself and every file that it extends. They need not exist. */
    readonly chain: readonly string[],
    readonly references: readonly string[],
  ) {
    this.folder = parentFolder(path);
  }

  value(key: string): unknown {
    return this.settings.get(key)?.value ?? undefined;
  }

  text(key: string): string | undefined {
    const value = this.value(key);
    return typeof value === 'string' ? value : undefined;
  }

  texts(key: string): string[] | undefined {
    const value = this.value(key);
    return Array.isArray(value) ? textsIn(value) : undefined;
  }

  location(key: string): string | undefined {
    const written = this.text(key);
    return written === undefined ? undefined : this.locate(this.folderOf(key), written);
  }

  locations(key: string): string[] | undefined {
    return this.texts(key)?.map((written) => this.locate(this.folderOf(key), written));
  }

  folderOf(key: string): string {
    return this.settings.get(key)?.folder ?? this.folder;
  }

  locate(folder: string, written: string): string {
    const path = written.replaceAll('\\', '/');
    if (path.startsWith(CONFIG_DIR)) return joinPath(this.folder, path.slice(CONFIG_DIR.length));
    return this.snapshot.locate(folder, path);
  }
}

export function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

/** Reads each config once. A broken one is a problem, and counts as empty. */
export class ConfigLoader {
  private readonly configs = new Map<string, TsConfig>();
  private readonly underWay = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: Packages,
    private readonly problems: Problem[],
  ) {}

  load(path: string): TsConfig {
    return getOrCreate(this.configs, path, () => {
      this.underWay.add(path);
      const config = this.merge(path, this.parse(path));
      this.underWay.delete(path);
      return config;
    });
  }

  hasLoaded(path: string): boolean {
    return this.configs.has(path);
  }

  private parse(path: string): SettingsFile | undefined {
    const text = this.snapshot.read(path);
    if (text === undefined) return undefined;
    return catchAsProblem(this.problems, 'invalid-tsconfig', () =>
      this.snapshot.once('tsconfig', path, () => parseJsonSettings(text, path, 'jsonc')),
    );
  }

  private merge(path: string, file: SettingsFile | undefined): TsConfig {
    const folder = parentFolder(path);
    const settings = new Map<string, Setting>();
    const chain = new Set([path]);
    for (const written of textsIn(file?.fields.extends)) {
      const candidates = this.candidatesFor(folder, written.replaceAll('\\', '/'));
      const found = candidates.find((candidate) => this.snapshot.isFile(candidate));
      for (const candidate of candidates) chain.add(candidate);
      if (found === undefined) {
        for (const [key, value] of generatedOptions(written)) settings.set(key, { value, folder });
        continue;
      }
      const base = this.loadBase(this.snapshot.realPath(found) as string, file as SettingsFile);
      for (const [key, setting] of base?.settings ?? []) settings.set(key, setting);
      for (const extended of base?.chain ?? []) chain.add(extended);
    }
    const lists = entriesAt(file?.fields).filter(([key]) => FILE_LISTS.includes(key));
    for (const [key, value] of [...entriesAt(file?.fields, 'compilerOptions'), ...lists]) {
      settings.set(key, { value, folder });
    }
    const references = [file?.fields.references]
      .flat()
      .flatMap((reference) => (isRecord(reference) ? textsIn(reference.path) : []))
      .map((written) => this.snapshot.locate(folder, written.replaceAll('\\', '/')))
      .map((target) => (target.endsWith('.json') ? target : childPath(target, 'tsconfig.json')));
    return new TsConfig(this.snapshot, path, settings, [...chain], references);
  }

  private loadBase(path: string, from: SettingsFile): TsConfig | undefined {
    if (!this.underWay.has(path) && this.underWay.size < MAX_EXTENDS_DEPTH) return this.load(path);
    const fault = this.underWay.has(path)
      ? 'leads back to this file'
      : `is over ${MAX_EXTENDS_DEPTH} files deep`;
    this.problems.push({
      severity: 'error',
      code: 'invalid-tsconfig',
      message: `"extends" ${fault}. Remove one link of the chain.`,
      path: from.path,
      line: from.lineOf(['extends']),
    });
    return undefined;
  }

  private candidatesFor(folder: string, written: string): string[] {
    if (/^(?:\.\.?(?:\/|$)|\/|\w:\/)/.test(written))
      return spellingsOf(this.snapshot.locate(folder, written));
    const [name, subpath] = splitPackageName(written);
    const local = this.packages.find(folder, name)?.folder;
    const installed = foldersUpFrom(folder).map((above) => joinPath(above, 'node_modules', name));
    const home = local ?? installed.find((candidate) => this.snapshot.isFolder(candidate));
    if (home === undefined) return [];
    const fields = readManifest(this.snapshot, home)?.fields;
    const exported = targetsInMap(fields?.exports, subpath, new Set(['node', 'require', 'types']));
    const targets = [...exported, ...(subpath === '.' ? textsIn(fields?.tsconfig) : []), subpath];
    return targets
      .flatMap((target) => spellingsOf(joinPath(home, target)))
      .filter((candidate) => isInside(home, candidate));
  }
}

function spellingsOf(path: string): string[] {
  return path.endsWith('.json') ? [path] : [path, `${path}.json`, childPath(path, 'tsconfig.json')];
}
