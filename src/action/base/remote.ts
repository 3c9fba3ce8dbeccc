import { rmSync } from 'node:fs';
import { setSecret } from '@actions/core';
import type { Host } from '../../common/host.js';
import { type Git, type GitConfig, GitError, QUIET_FETCH, withGitConfig } from '../../snapshot/git.js';
import { isCommitId } from '../event/event.js';
import { makeScratchFolder } from '../runner/scratch.js';
import { waitsOf } from '../runner/waits.js';

const CONNECTION_SETTINGS = '^(http\\.|credential\\.|core\\.sshcommand$)';

/** An environment for git alone: the token goes to GitHub's own address only, and a stalled transfer ends. */
export function gitEnvironment(env: Host['env'], token: string | undefined): Host['env'] {
  const stall: GitConfig = [
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', String(Math.ceil(waitsOf(env).silence / 1000))],
  ];
  const key = headerKey(env);
  if (!token || !key) return withGitConfig(env, stall);
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  setSecret(credentials);
  // The empty value clears the header that actions/checkout left. GitHub refuses a request with two.
  return withGitConfig(env, [...stall, [key, ''], [key, `AUTHORIZATION: basic ${credentials}`]]);
}

function headerKey({ GITHUB_SERVER_URL: server = '' }: Host['env']): string | undefined {
  return URL.canParse(server) ? `http.${new URL(server).origin}/.extraheader` : undefined;
}

/** The checkout's history, and its remote for what is missing. No ref moves, and a full clone stays full. */
export class History {
  constructor(
    private readonly git: Git,
    private readonly env: Host['env'],
  ) {}

  /** The commit that a name has in the clone. */
  resolve(name: string): string | undefined {
    return this.git.attempt(['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`]);
  }

  /** A shallow clone hides parents from every command but this. */
  parentsOf(commit: string): string[] {
    return [...this.headerOf(commit).matchAll(/^parent (\w+)$/gm)].map((match) => match[1] as string);
  }

  /** Who wrote it and when, which a rebase keeps and a squash does not. */
  authorshipOf(commit: string): string | undefined {
    return /^author .*/m.exec(this.headerOf(commit))?.[0];
  }

  isShallow(): boolean {
    return this.git.text(['rev-parse', '--is-shallow-repository']).trim() === 'true';
  }

  /** By what the clone holds. A shallow one can give a commit that is too old. */
  localMergeBase(name: string, head: string): string | undefined {
    const commit = this.resolve(name);
    return commit && this.git.attempt(['merge-base', commit, head]);
  }

  /** Fetches the commit unless it is there, and gives it back. Throws a `GitError` when it cannot be had. */
  obtain(commit: string): string {
    if (this.git.holds([commit]).has(commit)) return commit;
    // In a full clone, a depth would cut the history that later steps see.
    const depth = this.isShallow() ? ['--depth=1'] : [];
    const args = [...QUIET_FETCH, ...depth, '--end-of-options', this.remote(), commit];
    this.fetch(this.git, args, []);
    return commit;
  }

  /** By the remote's whole history. Only commits are fetched, into a scratch repository. `name` must be a plain ref. */
  remoteMergeBase(name: string, head: string): string | undefined {
    const url = this.git.text(['remote', 'get-url', '--', this.remote()]).trim();
    const scratch = makeScratchFolder();
    try {
      const git = this.git.bare(scratch);
      git.text(['init', '--quiet', '--bare', ...(head.length === 64 ? ['--object-format=sha256'] : [])]);
      const refspecs = [`+${name}:refs/sides/base`, `+${head}:refs/sides/head`];
      const args = [...QUIET_FETCH, '--filter=tree:0', '--update-shallow', 'origin', ...refspecs];
      this.fetch(git, args, [...this.connectionSettings(), ['remote.origin.url', url]]);
      const found = git.attempt(['merge-base', 'refs/sides/base', 'refs/sides/head']);
      return found && isCommitId(found) ? found : undefined;
    } finally {
      rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  private headerOf(commit: string): string {
    return this.git.text(['cat-file', 'commit', this.obtain(commit)]).split('\n\n', 1)[0] as string;
  }

  /** The second try, after a pause, is with the checkout's own credentials, which may reach what the token cannot. */
  private fetch(git: Git, args: readonly string[], config: GitConfig): void {
    const { transfer: timeoutMs, backoff } = waitsOf(this.env);
    const key = headerKey(this.env);
    const notHeaders = config.filter(([name]) => name !== key);
    try {
      git.text(args, { config: notHeaders, timeoutMs });
    } catch {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, backoff);
      const own = this.connectionSettings().filter(([name]) => name === key);
      // The token's header is the last one listed, and the checkout's is the first.
      const headers: GitConfig = key && own[0]?.[1] ? [[key, ''], own[0]] : [];
      git.text(args, { config: [...notHeaders, ...headers], timeoutMs });
    }
  }

  private connectionSettings(): GitConfig {
    const listed = this.git.attempt(['config', '--null', '--get-regexp', CONNECTION_SETTINGS]) ?? '';
    return [...listed.matchAll(/([^\n\0]+)\n([^\0]*)\0/g)].map(([, key = '', value = '']) => [key, value]);
  }

  private remote(): string {
    const names = this.git.text(['remote']).split('\n');
    const name = names.includes('origin') ? 'origin' : names[0];
    if (!name) throw new GitError('the checkout lacks the commit, and has no remote to fetch it from.');
    return name;
  }
}
