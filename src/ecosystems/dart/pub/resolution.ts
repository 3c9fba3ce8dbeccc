// Reads the lock file and the package config that `pub get` writes.
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { sorted } from '../../../common/order.js';
import { childPath } from '../../../common/paths.js';
import { toProblem } from '../../shared/problems.js';
import { asFields, asText, type Fields, type ReadContext, readYamlFile } from './yaml-file.js';

export const LOCK = 'pubspec.lock';
export const PACKAGE_CONFIG = '.dart_tool/package_config.json';

/** What `pub get` left in one folder. */
export interface Resolution {
  readonly folder: string;
  /** The lock file's entries, sorted by name. */
  readonly locked: ReadonlyMap<string, Fields>;
  /** Each package's folder on this machine, from the package config. It is '' when the URI is not a file URI. */
  readonly installed: ReadonlyMap<string, string>;
  /** This is false when the lock file is broken, so a package that is not listed may still be locked. */
  readonly isComplete: boolean;
}

/** Returns `undefined` when the folder has neither a lock file nor a package config. */
export function readResolution(context: ReadContext, folder: string): Resolution | undefined {
  const lock = readYamlFile(context, childPath(folder, LOCK));
  const installed = readPackageConfig(context, childPath(folder, PACKAGE_CONFIG));
  if (!lock && !installed) return undefined;
  const entries = asFields(lock?.fields.packages);
  const locked = new Map(sorted(Object.keys(entries)).map((name) => [name, asFields(entries[name])]));
  return { folder, locked, installed: installed ?? new Map(), isComplete: !lock?.error };
}

/** Returns one line for each locked package. It holds the commit, because a git package can change while its version stays. */
export function listLockedReleases({ locked }: Resolution): string[] {
  return [...locked].map(([name, { version, description }]) => {
    const { url, 'resolved-ref': commit } = asFields(description);
    return [name, version, url, commit].flatMap((part) => asText(part) ?? []).join(' ');
  });
}

function readPackageConfig(
  { snapshot, problems }: ReadContext,
  path: string,
): Map<string, string> | undefined {
  const text = snapshot.read(path);
  if (text === undefined) return undefined;
  try {
    const { packages } = asFields(parseJson(text, path).value);
    const base = pathToFileURL(snapshot.diskPath(path));
    const entries = (Array.isArray(packages) ? packages : []).map(asFields);
    return new Map(
      entries.map(({ name, rootUri }) => [asText(name) ?? '', resolveRootUri(asText(rootUri), base)]),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The next `pub get` rewrites the file and the lock file can replace it, so this is only a warning.
    problems.push({ ...toProblem('invalid-package-config', error), severity: 'warning' });
    return undefined;
  }
}

function resolveRootUri(uri: string | undefined, base: URL): string {
  try {
    return uri === undefined ? '' : fileURLToPath(new URL(uri, base));
  } catch {
    return '';
  }
}
