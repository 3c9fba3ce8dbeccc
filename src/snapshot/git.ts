import { spawnSync } from 'node:child_process';
import { errorCode, InputError } from '../common/errors.js';
import type { Host } from '../common/host.js';

export type GitConfig = readonly (readonly [key: string, value: string])[];

export interface GitCall {
  readonly input?: string;
  /** Settings for this call alone. They travel in the environment, so secrets reach no argument or file. */
  readonly config?: GitConfig;
  readonly env?: Host['env'];
  readonly timeoutMs?: number;
  /** Git is stopped, and the call fails, when it prints more. */
  readonly maxBytes?: number | undefined;
}

/** A fetch that brings objects and changes nothing else in the clone. */
export const QUIET_FETCH: readonly string[] = [
  'fetch',
  '--quiet',
  '--no-tags',
  '--no-recurse-submodules',
  '--no-auto-gc',
  '--no-write-fetch-head',
];

export class GitError extends InputError {}

/** The only place that starts git. */
export class Git {
  constructor(
    readonly folder: string,
    private readonly env: Host['env'],
    private readonly config: GitConfig = [],
  ) {}

  /** Standard output. Throws a `GitError` with git's own words when it fails. */
  bytes(args: readonly string[], call: GitCall = {}): Buffer {
    const result = spawnSync('git', args, {
      cwd: this.folder,
      env: this.environment(call),
      input: call.input ?? '',
      timeout: call.timeoutMs,
      maxBuffer: call.maxBytes ?? 2 ** 31 - 1,
      windowsHide: true,
    });
    if (errorCode(result.error) === 'ENOENT')
      throw new GitError('git was not found. Install it and put it on PATH.');
    if (result.status === 0) return result.stdout;
    if (errorCode(result.error) === 'ETIMEDOUT') throw new GitError(`git ${args[0]} took too long.`);
    const said = result.stderr?.toString().trim() || result.error?.message || `exit code ${result.status}`;
    throw new GitError(`git ${args[0]} failed: ${said}`);
  }

  text(args: readonly string[], call?: GitCall): string {
    return this.bytes(args, call).toString();
  }

  /** Trimmed output, or nothing when git fails. */
  attempt(args: readonly string[], call?: GitCall): string | undefined {
    try {
      return this.text(args, call).trim();
    } catch (error) {
      if (error instanceof GitError) return undefined;
      throw error;
    }
  }

  /** Those of these objects that are here. A partial clone would fetch each one that `cat-file` is asked about. */
  holds(ids: readonly string[]): Set<string> {
    const flags = ['--objects', '--no-walk', '--filter=tree:0', '--ignore-missing', '--missing=allow-any'];
    const listed = this.attempt(['rev-list', ...flags, '--stdin'], { input: `${ids.join('\n')}\n` }) ?? '';
    return new Set(listed.match(/^\w+/gm));
  }

  /** The same surroundings for a bare repository of our own. */
  bare(folder: string): Git {
    return new Git(folder, { ...this.env, GIT_DIR: folder, GIT_WORK_TREE: undefined });
  }

  private environment(call: GitCall): NodeJS.ProcessEnv {
    const env = { ...this.env, GIT_TERMINAL_PROMPT: '0', GIT_OPTIONAL_LOCKS: '0', ...call.env };
    return withGitConfig(env, [...this.config, ...(call.config ?? [])]);
  }
}

/** `env` with these settings after any that it holds. */
export function withGitConfig(env: Host['env'], config: GitConfig): Host['env'] {
  const extended = { ...env };
  let count = Number(env.GIT_CONFIG_COUNT) || 0;
  for (const [key, value] of config) {
    extended[`GIT_CONFIG_KEY_${count}`] = key;
    extended[`GIT_CONFIG_VALUE_${count}`] = value;
    extended.GIT_CONFIG_COUNT = String(++count);
  }
  return extended;
}
