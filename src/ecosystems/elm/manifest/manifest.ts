// Checked by hand: loading the schema library would take a fifth of the whole time to plan an application.
import { isRecord } from '../../../common/collections.js';
import type { KeyPath } from '../../../common/documents/document.js';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { isRange, isVersion } from './versions.js';

/** Package name to version or range, in written order. */
export type Dependencies = ReadonlyMap<string, string>;

interface Shared {
  readonly path: string;
  readonly sourceDirectories: readonly string[];
  readonly direct: Dependencies;
  readonly testOnly: Dependencies;
  lineOf(keys: KeyPath): number;
}

export interface Application extends Shared {
  readonly type: 'application';
  readonly elmVersion: string;
  readonly indirect: Dependencies;
}

export interface Package extends Shared {
  readonly type: 'package';
  readonly name: string;
  readonly version: string;
  readonly exposed: readonly string[];
}

export type Manifest = Application | Package;

// These names become parts of paths and URLs.
const PACKAGE_NAME = /^[A-Za-z0-9][\w-]{0,99}\/[A-Za-z0-9][\w.-]{0,99}$/;

/** Throws an `InputError` that names the line and the field. */
export function parseManifest(text: string, path: string): Manifest {
  const { value, lineOf } = parseJson(text, path);
  const refuse = (keys: KeyPath, wanted: string): never => {
    throw new InputError(`"${keys.join('.')}" must be ${wanted}.`, { path, line: lineOf(keys) });
  };
  const at = (keys: KeyPath): unknown =>
    keys.reduce<unknown>((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
  const textAt = (keys: KeyPath, isValid: (text: string) => boolean, wanted: string): string => {
    const found = at(keys);
    return typeof found === 'string' && isValid(found) ? found : refuse(keys, wanted);
  };
  const listAt = (keys: KeyPath, wanted: string): string[] => {
    const found = at(keys);
    return Array.isArray(found) && found.every((item) => typeof item === 'string')
      ? found
      : refuse(keys, wanted);
  };
  const version = (...keys: string[]): string => textAt(keys, isVersion, 'an exact version, such as "1.0.5"');
  const range = (...keys: string[]): string => textAt(keys, isRange, 'a range, such as "1.0.0 <= v < 2.0.0"');
  const dependencies = (read: typeof version, ...keys: string[]): [string, string][] => {
    const found = at(keys) ?? (keys[0] === 'dependencies' ? undefined : {});
    return Object.keys(isRecord(found) ? found : refuse(keys, 'an object of packages')).map((name) => [
      PACKAGE_NAME.test(name) ? name : refuse([...keys, name], 'named like "author/name"'),
      read(...keys, name),
    ]);
  };

  const type = textAt(
    ['type'],
    (kind) => ['application', 'package'].includes(kind),
    '"application" or "package"',
  );
  if (type === 'application') {
    const sourceDirectories = listAt(['source-directories'], 'a list of folders');
    if (sourceDirectories.length === 0) refuse(['source-directories'], 'a list of at least one folder');
    return {
      type,
      path,
      lineOf,
      sourceDirectories,
      elmVersion: version('elm-version'),
      direct: new Map(dependencies(version, 'dependencies', 'direct')),
      indirect: new Map(dependencies(version, 'dependencies', 'indirect')),
      testOnly: new Map(
        ['direct', 'indirect'].flatMap((kind) => dependencies(version, 'test-dependencies', kind)),
      ),
    };
  }
  const exposed = at(['exposed-modules']);
  const lists = isRecord(exposed) ? Object.keys(exposed).map((heading) => [heading]) : [[]];
  return {
    type: 'package',
    path,
    lineOf,
    sourceDirectories: ['src'],
    name: textAt(['name'], (name) => PACKAGE_NAME.test(name), 'like "author/name"'),
    version: version('version'),
    exposed: lists.flatMap((heading) => listAt(['exposed-modules', ...heading], 'a list of module names')),
    direct: new Map(dependencies(range, 'dependencies')),
    testOnly: new Map(dependencies(range, 'test-dependencies')),
  };
}

/** A published package's manifest, or nothing when the text is not one. */
export function parsePublished(text: string | undefined): Package | undefined {
  try {
    const manifest = text === undefined ? undefined : parseManifest(text, 'elm.json');
    return manifest?.type === 'package' ? manifest : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
