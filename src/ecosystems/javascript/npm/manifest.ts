// Reads package.json files.
import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { childPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';

export const MANIFEST = 'package.json';
const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** A JSON or YAML file whose top level is a map. */
export interface SettingsFile {
  readonly path: string;
  readonly fields: Readonly<Record<string, unknown>>;
  /** This parses the file again, so ask only for lines that are shown. */
  lineOf(keys: KeyPath): number;
}

export interface Manifest extends SettingsFile {
  readonly folder: string;
  readonly name: string | undefined;
  readonly version: string | undefined;
  /** This is set when the file could not be parsed. `fields` is then empty. */
  readonly error?: InputError;
}

/** Reads the folder's package.json, if it has one. It never throws. */
export function readManifest(snapshot: Snapshot, folder: string): Manifest | undefined {
  const path = childPath(folder, MANIFEST);
  return snapshot.once(MANIFEST, path, () => {
    const text = snapshot.read(path);
    return text === undefined ? undefined : parseManifest(text, path, folder);
  });
}

/** Throws an `InputError` that names the line when the text is not a JSON object. */
export function parseJsonSettings(text: string, path: string, dialect: 'json' | 'jsonc'): SettingsFile {
  const { value, lineOf } = parseJson(text, path, dialect);
  if (isRecord(value)) return { path, fields: value, lineOf };
  throw new InputError('the file must hold an object. Write it as { ... }.', { path, line: 1 });
}

/** Returns the value below these keys. Inherited names such as `constructor` are not found. */
export function valueAt(top: unknown, ...keys: string[]): unknown {
  let value = top;
  for (const key of keys) value = isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return value;
}

/** Returns the entries of the map below these keys, or none when there is no map. */
export function entriesAt(top: unknown, ...keys: string[]): [string, unknown][] {
  const map = valueAt(top, ...keys);
  return isRecord(map) ? Object.entries(map) : [];
}

/** Returns the names in all dependency fields of a package.json. */
export function listDependencyNames(fields: unknown): string[] {
  return DEPENDENCY_FIELDS.flatMap((field) => entriesAt(fields, field).map(([name]) => name));
}

function parseManifest(text: string, path: string, folder: string): Manifest {
  try {
    const { fields, lineOf } = parseJsonSettings(text, path, 'json');
    return { path, folder, fields, lineOf, name: asText(fields.name), version: asText(fields.version) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The name and version are recovered, so that other packages keep their edges to this one.
    const name = /"name"\s*:\s*"([^"\\\n]+)"/.exec(text)?.[1];
    const version = /"version"\s*:\s*"([^"\\\n]+)"/.exec(text)?.[1];
    return { path, folder, fields: {}, lineOf: () => 1, name, version, error };
  }
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}
