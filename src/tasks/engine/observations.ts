// The versions that the full check and a checkpoint must compute alike.
import { sorted } from '../../common/order.js';
import type { FileTree } from '../store/files.js';
import { hashText } from '../store/hashes.js';
import type { Requirement } from '../store/keys.js';
import type { FileVersion, Observation } from '../store/trace.js';

/** `paths` are the files that a `files:` key matches. */
export function observeFiles(files: FileTree, key: Requirement, paths: readonly string[]): Observation {
  const versions = paths.map((path): FileVersion => [path, files.readInputVersion(path)]);
  return [key, hashText(JSON.stringify(versions)), versions];
}

/** Values are hashed because they may be secrets. On Windows, the case of a variable's name does not matter. */
export function hashVariables(
  env: Readonly<Record<string, string | undefined>>,
  wildcardName: string,
  platform: string = process.platform,
): string {
  const source = wildcardName.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  const pattern = new RegExp(`^${source}$`, platform === 'win32' ? 'i' : '');
  const names = Object.keys(env).filter((name) => pattern.test(name) && env[name] !== undefined);
  return hashText(JSON.stringify(sorted(names).map((name) => [name, env[name]])));
}
