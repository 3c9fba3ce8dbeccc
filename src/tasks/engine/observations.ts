// Computes the versions of globs and variables. The full check and a checkpoint share this, so that they agree.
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

/** In a variable's name, `*` matches any text. On Windows, letter case does not matter. */
export function compileVariablePattern(wildcardName: string, platform: string = process.platform): RegExp {
  const source = wildcardName.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, platform === 'win32' ? 'i' : '');
}

/** Values are hashed because they may be secrets. */
export function hashVariables(
  env: Readonly<Record<string, string | undefined>>,
  wildcardName: string,
  platform: string = process.platform,
): string {
  const pattern = compileVariablePattern(wildcardName, platform);
  const names = Object.keys(env).filter((name) => pattern.test(name) && env[name] !== undefined);
  return hashText(JSON.stringify(sorted(names).map((name) => [name, env[name]])));
}
