import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { sorted } from '../../../common/order.js';
import { childPath } from '../../../common/paths.js';
import { toProblem } from '../../shared/problems.js';
import { type Fields, fieldsOf, type Reading, readYamlFile, textOf } from './yaml-file.js';

export const LOCK = 'pubspec.lock';
export const PACKAGE_CONFIG = '.dart_tool/package_config.json';

/** What `pub get` left in one folder. */
export interface Resolution {
  readonly folder: string;
  /** The lock file's entries, sorted by name. */
  readonly locked: ReadonlyMap<string, Fields>;
  /** From the package config: each package's folder on this machine, or '' when that is no file URI. */
  readonly installed: ReadonlyMap<string, string>;
  /** False when a file is broken, so that a name's absence says nothing. */
  readonly isWhole: boolean;
}

/** Nothing when the folder has neither a lock file nor a package config. */
export function readResolution(reading: Reading, folder: string): Resolution | undefined {
  const lock = readYamlFile(reading, childPath(folder, LOCK));
  const installed = readPackageConfig(reading, childPath(folder, PACKAGE_CONFIG));
  if (!lock && !installed) return undefined;
  const entries = fieldsOf(lock?.fields.packages);
  const locked = new Map(sorted(Object.keys(entries)).map((name) => [name, fieldsOf(entries[name])]));
  return { folder, locked, installed: installed ?? new Map(), isWhole: !lock?.fault };
}

/** One line for each locked package. A git package can change while its version stays. */
export function releasesIn({ locked }: Resolution): string[] {
  return [...locked].map(([name, { version, description }]) => {
    const { url, 'resolved-ref': commit } = fieldsOf(description);
    return [name, version, url, commit].flatMap((part) => textOf(part) ?? []).join(' ');
  });
}

function readPackageConfig({ snapshot, problems }: Reading, path: string): Map<string, string> | undefined {
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  try {
    const { packages } = fieldsOf(parseJson(text, path).value);
    const base = pathToFileURL(snapshot.diskPath(path));
    const entries = (Array.isArray(packages) ? packages : []).map(fieldsOf);
    return new Map(entries.map(({ name, rootUri }) => [textOf(name) ?? '', folderAt(textOf(rootUri), base)]));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The next `pub get` writes it anew, and the lock file can stand in for it.
    problems.push({ ...toProblem('invalid-package-config', error), severity: 'warning' });
    return undefined;
  }
}

function folderAt(uri: string | undefined, base: URL): string {
  try {
    return uri === undefined ? '' : fileURLToPath(new URL(uri, base));
  } catch {
    return '';
  }
}
