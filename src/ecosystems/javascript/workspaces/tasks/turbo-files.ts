// Reads the turbo.json files of a workspace, and merges the entries that apply to one task of one package.

import { addTo, isRecord } from '../../../../common/collections.js';
import type { KeyPath } from '../../../../common/documents/document.js';
import { InputError, type Place } from '../../../../common/errors.js';
import { childPath } from '../../../../common/paths.js';
import { ROOT_UNIT } from '../../../../model/task-rules.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { entriesAt, parseJsonSettings, type SettingsFile, valueAt } from '../../npm/manifest.js';
import type { Packages } from '../packages.js';

export const TURBO_FILE_NAMES = ['turbo.json', 'turbo.jsonc'];
const EXTENDS = '$TURBO_EXTENDS$';
const LIST_KEYS = ['dependsOn', 'inputs', 'outputs', 'env', 'dotEnv'] as const;
const FLAG_KEYS = ['cache', 'persistent'] as const;
// Every variable is passed on to a script, so the lists of those to pass on are honoured without being read.
const HONOURED_TASK_KEYS = new Set<string>([
  ...LIST_KEYS,
  ...FLAG_KEYS,
  'extends',
  'passThroughEnv',
  'description',
]);
// biome-ignore format: a word list
const HONOURED_TOP_KEYS = new Set([
  '$schema', 'extends', 'tasks', 'pipeline', 'globalDependencies', 'globalEnv', 'globalDotEnv', 'globalPassThroughEnv',
  'global', 'futureFlags',
]);
const HONOURED_INNER_KEYS = new Map([
  ['global', new Set(['inputs', 'env', 'passThroughEnv'])],
  ['futureFlags', new Set(['globalConfiguration'])],
]);

type TurboLists = Record<(typeof LIST_KEYS)[number], readonly string[]>;

/** The merged definition of one task of one package. */
export interface TurboTask extends Partial<TurboLists>, Partial<Record<(typeof FLAG_KEYS)[number], boolean>> {
  readonly place: Place;
  /** The package opts out of the task, with `"extends": false`. */
  readonly isRemoved?: boolean;
}

interface TaskEntry {
  readonly file: SettingsFile;
  readonly keys: readonly string[];
  readonly fields: Readonly<Record<string, unknown>>;
}

/** Returns `undefined` when the folder has no such file. Throws an `InputError` when it cannot be read. */
export function readTurboFile(snapshot: Snapshot, folder: string): SettingsFile | undefined {
  const [path, second] = TURBO_FILE_NAMES.map((name) => childPath(folder, name)).filter((file) =>
    snapshot.isFile(file),
  );
  if (path === undefined) return undefined;
  if (second !== undefined) throw new InputError(`${second} is there too. Keep one of the two.`, { path });
  return parseJsonSettings(snapshot.read(path) ?? '', path, 'jsonc');
}

/** Returns the list under these keys, or `undefined` without one. Throws when it is not a list of strings. */
export function readList(file: SettingsFile, ...keys: string[]): string[] | undefined {
  const list = valueAt(file.fields, ...keys) ?? undefined;
  if (list === undefined || (Array.isArray(list) && list.every((item) => typeof item === 'string')))
    return list;
  throw new InputError(
    `"${keys.at(-1)}" must be a list of strings. Write it as ["a", "b"].`,
    findPlace(file, keys),
  );
}

export class TurboFiles {
  private readonly filesByUnit = new Map<string, SettingsFile>();

  constructor(
    snapshot: Snapshot,
    { workspace, members }: Packages,
    readonly root: SettingsFile,
  ) {
    for (const { name, manifest } of members.values()) {
      const file =
        manifest.folder === workspace.folder ? undefined : readTurboFile(snapshot, manifest.folder);
      if (file) this.filesByUnit.set(name, file);
    }
  }

  listTaskNames(): string[] {
    const keys = [this.root, ...this.filesByUnit.values()].flatMap((file) =>
      entriesAt(file.fields, findTableKey(file)),
    );
    return keys.map(([key]) => key.slice(key.indexOf('#') + 1));
  }

  /** Returns the files of packages that have a say in this package's tasks, with the one that wins last. */
  listPackageFiles(unit: string, extending: readonly string[] = []): SettingsFile[] {
    const file = this.filesByUnit.get(unit);
    if (!file) return [];
    const [first, ...others] = readList(file, 'extends') ?? [];
    const refuse = (problem: string): InputError => new InputError(problem, findPlace(file, ['extends']));
    if (first !== ROOT_UNIT) throw refuse('the turbo.json of a package must start with "extends": ["//"].');
    const inherited = others.flatMap((other) => {
      if (other === unit || extending.includes(other))
        throw refuse(`"extends" leads back to "${other}". Remove one link.`);
      if (!this.filesByUnit.has(other))
        throw refuse(`"extends" names "${other}", which is not a package with a turbo.json.`);
      return this.listPackageFiles(other, [...extending, unit]);
    });
    return [...new Set([...inherited, file])];
  }

  /** Returns `undefined` when no file defines this task for the package. */
  findTask(unit: string, task: string): TurboTask | undefined {
    let merged: TurboTask | undefined;
    for (const entry of this.listEntries(unit, task)) merged = mergeEntry(merged, entry);
    return merged;
  }

  /** Returns the keys that buildplan ignores, by file, among those that apply to these tasks. */
  listUnhonouredKeys(
    used: readonly { readonly unit: string; readonly task: string }[],
  ): Map<string, string[]> {
    const keysByFile = new Map<string, string[]>();
    const addKeys = (file: SettingsFile, fields: object, honoured: ReadonlySet<string>): void => {
      for (const [key, value] of Object.entries(fields)) {
        const isLooseMode = key === 'envMode' && value === 'loose';
        if (!honoured.has(key) && !isLooseMode) addTo(keysByFile, file.path, key);
      }
    };
    addKeys(this.root, this.root.fields, HONOURED_TOP_KEYS);
    for (const [key, honoured] of HONOURED_INNER_KEYS)
      addKeys(this.root, Object.fromEntries(entriesAt(this.root.fields, key)), honoured);
    for (const { unit, task } of used) {
      for (const file of this.listPackageFiles(unit)) addKeys(file, file.fields, HONOURED_TOP_KEYS);
      for (const { file, fields } of this.listEntries(unit, task)) addKeys(file, fields, HONOURED_TASK_KEYS);
    }
    return keysByFile;
  }

  /** In the root's file, the entry `PACKAGE#TASK` replaces the entry `TASK`, which does not apply to the root itself. */
  private listEntries(unit: string, task: string): TaskEntry[] {
    const general = unit === ROOT_UNIT ? undefined : findEntry(this.root, task);
    const entries = [
      findEntry(this.root, `${unit}#${task}`) ?? general,
      ...this.listPackageFiles(unit).map((file) => findEntry(file, task)),
    ];
    return entries.filter((entry) => entry !== undefined);
  }
}

/** turbo 1 calls the table of tasks `pipeline`. */
function findTableKey({ fields }: SettingsFile): string {
  return fields.tasks === undefined ? 'pipeline' : 'tasks';
}

function findEntry(file: SettingsFile, key: string): TaskEntry | undefined {
  const keys = [findTableKey(file), key];
  const fields = valueAt(file.fields, ...keys);
  if (fields === undefined) return undefined;
  if (isRecord(fields)) return { file, keys, fields };
  throw new InputError(`the task "${key}" must be an object. Write it as { ... }.`, findPlace(file, keys));
}

/** Each key of the entry replaces the inherited one, unless its list holds `$TURBO_EXTENDS$`. */
function mergeEntry(earlier: TurboTask | undefined, { file, keys, fields }: TaskEntry): TurboTask {
  const place = findPlace(file, keys);
  if (fields.extends === false && Object.keys(fields).length === 1) return { place, isRemoved: true };
  const inherited = fields.extends === false ? undefined : earlier;
  const merged = { ...inherited, place, isRemoved: false };
  for (const key of LIST_KEYS) {
    const list = readList(file, ...keys, key);
    if (list) merged[key] = list.flatMap((item) => (item === EXTENDS ? (inherited?.[key] ?? []) : item));
  }
  for (const key of FLAG_KEYS) {
    const flag = fields[key] ?? undefined;
    if (typeof flag === 'boolean') merged[key] = flag;
    else if (flag !== undefined)
      throw new InputError(`"${key}" must be true or false.`, findPlace(file, [...keys, key]));
  }
  return merged;
}

/** Finding a line parses the file again, so the line is found only if an error shows it. */
function findPlace(file: SettingsFile, keys: KeyPath): Place {
  return {
    path: file.path,
    get line(): number {
      return file.lineOf(keys);
    },
  };
}
