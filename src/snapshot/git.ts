import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { errorCode, InputError } from '../common/errors.js';
import type { Host } from '../common/host.js';

export type GitConfig = readonly (readonly [key: string, value: string])[];

export interface GitCall {
  readonly input?: string;
  /** Settings for this call alone. They are passed in the environment, so no secret appears in an argument or a file. */
  readonly config?: GitConfig;
  readonly env?: Host['env'];
  readonly timeoutMs?: number;
  /** Git is stopped, and the call fails, when it prints more. */
  readonly maxBytes?: number | undefined;
}

// Git learned this flag in version 2.29.
const KEEP_FETCH_HEAD = '--no-write-fetch-head';

/** These arguments fetch objects and change nothing else in the clone. */
export const QUIET_FETCH: readonly string[] = [
  'fetch',
  '--quiet',
  '--no-tags',
  '--no-recurse-submodules',
  '--no-auto-gc',
  KEEP_FETCH_HEAD,
];

const NOT_FOUND = 'git was not found. Install it and put it on PATH.';

export class GitError extends InputError {}

/** This class is the only code that starts git. */
export class Git {
  constructor(
    readonly folder: string,
    private readonly env: Host['env'],
    private readonly config: GitConfig = [],
  ) {}

  /** Returns the standard output. Throws a `GitError` with git's own message when git fails. */
  bytes(args: readonly string[], call: GitCall = {}): Buffer {
    const result = spawnSync(this.findProgram(), args, {
      cwd: this.folder,
      env: this.createEnvironment(call),
      input: call.input ?? '',
      timeout: call.timeoutMs,
      maxBuffer: call.maxBytes ?? 2 ** 31 - 1,
      windowsHide: true,
    });
    if (errorCode(result.error) === 'ENOENT') throw new GitError(NOT_FOUND);
    if (result.status === 0) return result.stdout;
    if (errorCode(result.error) === 'ETIMEDOUT') throw new GitError(`git ${args[0]} took too long.`);
    const reason = result.stderr?.toString().trim() || result.error?.message || `exit code ${result.status}`;
    if (args.includes(KEEP_FETCH_HEAD) && reason.includes('no-write-fetch-head')) {
      const olderArgs = args.filter((arg) => arg !== KEEP_FETCH_HEAD);
      return this.bytes(olderArgs, call);
    }
    throw new GitError(`git ${args[0]} failed: ${reason}`);
  }

  text(args: readonly string[], call?: GitCall): string {
    return this.bytes(args, call).toString();
  }

  /** Like `text`, but it returns at once, so that the caller can work while git runs. Git gets no input. */
  start(args: readonly string[], call: Pick<GitCall, 'config' | 'env'> = {}): Promise<string> {
    return new Promise((resolve, reject) => {
      const child = spawn(this.findProgram(), args, {
        cwd: this.folder,
        env: this.createEnvironment(call),
        stdio: ['ignore', 'pipe', 'pipe'],
        windowsHide: true,
      });
      const fail = (reason: string): void => reject(new GitError(`git ${args[0]} failed: ${reason}`));
      child.on('error', (error) =>
        errorCode(error) === 'ENOENT' ? reject(new GitError(NOT_FOUND)) : fail(error.message),
      );
      const output: Buffer[] = [];
      const errors: Buffer[] = [];
      child.stdout?.on('data', (chunk: Buffer) => output.push(chunk));
      child.stderr?.on('data', (chunk: Buffer) => errors.push(chunk));
      child.on('close', (status) => {
        if (status === 0) resolve(Buffer.concat(output).toString());
        else fail(Buffer.concat(errors).toString().trim() || `exit code ${status}`);
      });
    });
  }

  /** Returns the trimmed output, or undefined when git fails. */
  attempt(args: readonly string[], call?: GitCall): string | undefined {
    try {
      return this.text(args, call).trim();
    } catch (error) {
      if (error instanceof GitError) return undefined;
      throw error;
    }
  }

  /** Returns the ids of the objects that the clone has. It avoids `cat-file`, which makes a partial clone fetch them. */
  holds(ids: readonly string[]): Set<string> {
    const flags = ['--objects', '--no-walk', '--filter=tree:0', '--ignore-missing', '--missing=allow-any'];
    const listed = this.attempt(['rev-list', ...flags, '--stdin'], { input: `${ids.join('\n')}\n` }) ?? '';
    return new Set(listed.match(/^\w+/gm));
  }

  /** Returns a `Git` with the same environment, for a bare repository that we made. */
  bare(folder: string): Git {
    return new Git(folder, { ...this.env, GIT_DIR: folder, GIT_WORK_TREE: undefined });
  }

  private findProgram(): string {
    return process.platform === 'win32' ? findGitOnWindows(this.env) : 'git';
  }

  private createEnvironment(call: GitCall): NodeJS.ProcessEnv {
    // Older versions of git accept `safe.directory` only from a config file. But no version checks who owns a
    // repository that is named outright.
    const isTrusted = this.config.some(([key]) => key === 'safe.directory');
    const location = isTrusted ? { GIT_DIR: join(this.folder, '.git'), GIT_WORK_TREE: this.folder } : {};
    const env = { ...this.env, ...location, GIT_TERMINAL_PROMPT: '0', GIT_OPTIONAL_LOCKS: '0', ...call.env };
    return withGitConfig(env, [...this.config, ...(call.config ?? [])]);
  }
}

/**
 * Returns `env` with these git settings added after any that it holds. It uses the variable behind `git -c`,
 * because git before 2.31 ignores `GIT_CONFIG_COUNT`, and because that form needs empty variables, which Windows
 * programs often lose.
 */
export function withGitConfig(env: Host['env'], config: GitConfig): Host['env'] {
  if (config.length === 0) return env;
  const quoted = config.map(([key, value]) => `'${`${key}=${value}`.replaceAll("'", "'\\''")}'`);
  return { ...env, GIT_CONFIG_PARAMETERS: [env.GIT_CONFIG_PARAMETERS, ...quoted].filter(Boolean).join(' ') };
}

/** Windows looks for a program in the current folder first, where a pull request could have put a git.exe. */
export function findGitOnWindows(env: Host['env'], exists: (path: string) => boolean = existsSync): string {
  // The variable is usually spelled `Path`, and a copy of `process.env` no longer ignores case.
  const searchPath =
    Object.entries(env).find(([name]) => name.toUpperCase() === 'PATH')?.[1] ?? process.env.PATH;
  const program = (searchPath ?? '')
    .split(win32.delimiter)
    .map((folder) => folder.replaceAll('"', ''))
    .filter((folder) => win32.isAbsolute(folder))
    .map((folder) => win32.join(folder, 'git.exe'))
    .find((path) => exists(path));
  if (program === undefined) throw new GitError(NOT_FOUND);
  return program;
}
