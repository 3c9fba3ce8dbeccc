// Parses elm.json. It is checked without the schema library, because loading that would take a fifth of the whole time to plan an application.
import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { isRange, isVersion } from './versions.js';

/** Maps each package's name to its version or range, in written order. */
export type Dependencies = ReadonlyMap<string, string>;

interface CommonFields {
  readonly path: string;
  readonly sourceDirectories: readonly string[];
  readonly direct: Dependencies;
  readonly testOnly: Dependencies;
  lineOf(keys: KeyPath): number;
}

export interface Application extends CommonFields {
  readonly type: 'application';
  readonly elmVersion: string;
  readonly indirect: Dependencies;
}

export interface Package extends CommonFields {
  readonly type: 'package';
  readonly name: string;
  readonly version: string;
  readonly exposed: readonly string[];
}

export type Manifest = Application | Package;

// The pattern is strict because these names become parts of paths and URLs.
const PACKAGE_NAME = /^[A-Za-z0-9][\w-]{0,99}\/[A-Za-z0-9][\w.-]{0,99}$/;

/** Throws an `InputError` that names the line and the field. */
export function parseManifest(text: string, path: string): Manifest {
  const { value, lineOf } = parseJson(text, path);
  const throwInvalid = (keys: KeyPath, wanted: string): never => {
    throw new InputError(`"${keys.join('.')}" must be ${wanted}.`, { path, line: lineOf(keys) });
  };
  const readValue = (keys: KeyPath): unknown =>
    keys.reduce<unknown>((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
  const readText = (keys: KeyPath, isValid: (text: string) => boolean, wanted: string): string => {
    const found = readValue(keys);
    return typeof found === 'string' && isValid(found) ? found : throwInvalid(keys, wanted);
  };
  const readList = (keys: KeyPath, wanted: string): string[] => {
    const found = readValue(keys);
    return Array.isArray(found) && found.every((item) => typeof item === 'string')
      ? found
      : throwInvalid(keys, wanted);
  };
  const readVersion = (...keys: string[]): string =>
    readText(keys, isVersion, 'an exact version, such as "1.0.5"');
  const readRange = (...keys: string[]): string =>
    readText(keys, isRange, 'a range, such as "1.0.0 <= v < 2.0.0"');
  const readDependencies = (readConstraint: typeof readVersion, ...keys: string[]): [string, string][] => {
    const isOptional = keys[0] === 'test-dependencies';
    const found = readValue(keys) ?? (isOptional ? {} : undefined);
    if (!isRecord(found)) return throwInvalid(keys, 'an object of packages');
    return Object.keys(found).map((name) => {
      if (!PACKAGE_NAME.test(name)) throwInvalid([...keys, name], 'named like "author/name"');
      return [name, readConstraint(...keys, name)];
    });
  };

  const type = readText(
    ['type'],
    (kind) => ['application', 'package'].includes(kind),
    '"application" or "package"',
  );
  if (type === 'application') {
    const sourceDirectories = readList(['source-directories'], 'a list of folders');
    if (sourceDirectories.length === 0) throwInvalid(['source-directories'], 'a list of at least one folder');
    return {
      type,
      path,
      lineOf,
      sourceDirectories,
      elmVersion: readVersion('elm-version'),
      direct: new Map(readDependencies(readVersion, 'dependencies', 'direct')),
      indirect: new Map(readDependencies(readVersion, 'dependencies', 'indirect')),
      testOnly: new Map(
        ['direct', 'indirect'].flatMap((kind) => readDependencies(readVersion, 'test-dependencies', kind)),
      ),
    };
  }
  const exposed = readValue(['exposed-modules']);
  // The exposed modules are one list, or several lists under headings.
  const lists = isRecord(exposed) ? Object.keys(exposed).map((heading) => [heading]) : [[]];
  return {
    type: 'package',
    path,
    lineOf,
    sourceDirectories: ['src'],
    name: readText(['name'], (name) => PACKAGE_NAME.test(name), 'like "author/name"'),
    version: readVersion('version'),
    exposed: lists.flatMap((heading) => readList(['exposed-modules', ...heading], 'a list of module names')),
    direct: new Map(readDependencies(readRange, 'dependencies')),
    testOnly: new Map(readDependencies(readRange, 'test-dependencies')),
  };
}

/** Parses a published package's manifest. Returns `undefined` when the text is not one. */
export function parsePublished(text: string | undefined): Package | undefined {
  try {
    const manifest = text === undefined ? undefined : parseManifest(text, 'elm.json');
    return manifest?.type === 'package' ? manifest : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
