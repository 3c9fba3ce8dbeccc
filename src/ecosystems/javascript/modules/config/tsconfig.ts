import { getOrCreate, isRecord } from '../../../../common/collections.js';
import { childPath, foldersUpFrom, isInside, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Problem } from '../../../../model/graph.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { catchAsProblem } from '../../../shared/problems.js';
import { entriesAt, parseJsonSettings, readManifest, type SettingsFile } from '../../npm/manifest.js';
import { listStrings, lookUpTargets } from '../packages/package-map.js';
import type { Packages } from '../packages/packages.js';
import { followRelative, isRelative, splitPackageName } from '../packages/specifiers.js';
import { listAssumedOptions } from './frameworks.js';

const CONFIG_DIR = '${configDir}';
const FILE_LISTS = ['files', 'include', 'exclude'];
const MAX_EXTENDS_DEPTH = 50;

/** A setting remembers the folder of the config that wrote it, because its paths are relative to that folder. */
interface Setting {
  readonly value: unknown;
  readonly folder: string;
}

/** This is a tsconfig or jsconfig, merged with all that it extends. Its methods return paths in the snapshot. */
export class TsConfig {
  readonly folder: string;

  constructor(
    private readonly snapshot: Snapshot,
    readonly path: string,
    /** This holds the compiler options, and also `files`, `include` and `exclude`. */
    readonly settings: ReadonlyMap<string, Setting>,
    /** This lists the config and every file that it may extend. The files need not exist. */
    readonly chain: readonly string[],
    readonly references: readonly string[],
  ) {
    this.folder = parentFolder(path);
  }

  getValue(key: string): unknown {
    return this.settings.get(key)?.value ?? undefined;
  }

  getText(key: string): string | undefined {
    const value = this.getValue(key);
    return typeof value === 'string' ? value : undefined;
  }

  getTexts(key: string): string[] | undefined {
    const value = this.getValue(key);
    return Array.isArray(value) ? listStrings(value) : undefined;
  }

  getPath(key: string): string | undefined {
    const written = this.getText(key);
    return written === undefined ? undefined : this.locate(this.getDeclaringFolder(key), written);
  }

  getPaths(key: string): string[] | undefined {
    return this.getTexts(key)?.map((written) => this.locate(this.getDeclaringFolder(key), written));
  }

  getDeclaringFolder(key: string): string {
    return this.settings.get(key)?.folder ?? this.folder;
  }

  locate(folder: string, written: string): string {
    const path = written.replaceAll('\\', '/');
    if (isRelative(path)) return followRelative(folder, path);
    if (path.startsWith(CONFIG_DIR)) return joinPath(this.folder, path.slice(CONFIG_DIR.length));
    return this.snapshot.locate(folder, path);
  }
}

/** Reads each config once. A broken config is reported as a problem, and counts as empty. */
export class ConfigLoader {
  private readonly configs = new Map<string, TsConfig>();
  private readonly loading = new Set<string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: Packages,
    private readonly problems: Problem[],
  ) {}

  load(path: string): TsConfig {
    return getOrCreate(this.configs, path, () => {
      this.loading.add(path);
      const config = this.merge(path, this.parse(path));
      this.loading.delete(path);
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
    for (const written of listStrings(file?.fields.extends)) {
      const candidates = this.listExtendsCandidates(folder, written.replaceAll('\\', '/'));
      const found = candidates.find((candidate) => this.snapshot.isFile(candidate));
      for (const candidate of candidates) chain.add(candidate);
      if (found === undefined) {
        for (const [key, value] of listAssumedOptions(written)) settings.set(key, { value, folder });
        continue;
      }
      const base = this.loadBase(this.snapshot.realPath(found) as string, file as SettingsFile);
      for (const [key, setting] of base?.settings ?? []) settings.set(key, setting);
      for (const extended of base?.chain ?? []) chain.add(extended);
    }
    const referenced = [file?.fields.references]
      .flat()
      .flatMap((reference) => (isRecord(reference) ? listStrings(reference.path) : []));
    for (const [key, value] of referenced.flatMap(listAssumedOptions)) settings.set(key, { value, folder });
    const lists = entriesAt(file?.fields).filter(([key]) => FILE_LISTS.includes(key));
    for (const [key, value] of [...entriesAt(file?.fields, 'compilerOptions'), ...lists]) {
      settings.set(key, { value, folder });
    }
    const references = referenced
      .map((written) => this.snapshot.locate(folder, written.replaceAll('\\', '/')))
      .map((target) => (target.endsWith('.json') ? target : childPath(target, 'tsconfig.json')));
    return new TsConfig(this.snapshot, path, settings, [...chain], references);
  }

  private loadBase(path: string, from: SettingsFile): TsConfig | undefined {
    if (!this.loading.has(path) && this.loading.size < MAX_EXTENDS_DEPTH) return this.load(path);
    const reason = this.loading.has(path)
      ? 'leads back to this file'
      : `is over ${MAX_EXTENDS_DEPTH} files deep`;
    this.problems.push({
      severity: 'error',
      code: 'invalid-tsconfig',
      message: `"extends" ${reason}. Remove "extends" from one of the files.`,
      path: from.path,
      line: from.lineOf(['extends']),
    });
    return undefined;
  }

  private listExtendsCandidates(folder: string, written: string): string[] {
    if (/^(?:\.\.?(?:\/|$)|\/|\w:\/)/.test(written))
      return listConfigCandidates(this.snapshot.locate(folder, written));
    const [name, subpath] = splitPackageName(written);
    const local = this.packages.find(folder, name)?.folder;
    const installed = foldersUpFrom(folder).map((above) => joinPath(above, 'node_modules', name));
    const packageFolder = local ?? installed.find((candidate) => this.snapshot.isFolder(candidate));
    if (packageFolder === undefined) return [];
    const fields = readManifest(this.snapshot, packageFolder)?.fields;
    const exported = lookUpTargets(fields?.exports, subpath, new Set(['node', 'require', 'types']));
    const targets = [...exported, ...(subpath === '.' ? listStrings(fields?.tsconfig) : []), subpath];
    return targets
      .flatMap((target) => listConfigCandidates(joinPath(packageFolder, target)))
      .filter((candidate) => isInside(packageFolder, candidate));
  }
}

function listConfigCandidates(path: string): string[] {
  return path.endsWith('.json') ? [path] : [path, `${path}.json`, childPath(path, 'tsconfig.json')];
}
