import type { Host } from '../../common/host.js';
import { resolveCommit } from '../../snapshot/commits.js';
import { type Git, type GitConfig, GitError, QUIET_FETCH } from '../../snapshot/git.js';
import { makeScratchFolder, removeScratchFolder } from '../runner/folders.js';
import { isCommitId } from '../runner/json-fields.js';
import { readTimeouts } from '../runner/timeouts.js';
import { getHeaderConfigKey } from './credentials.js';

const CONNECTION_SETTINGS = '^(http\\.|credential\\.|core\\.sshcommand$)';

/** Reads the checkout's history, and fetches the commits that it lacks. No ref moves, and a full clone stays full. */
export class History {
  private knownShallow: boolean | undefined;
  /** The commits that the clone is known to hold. Remembering them saves calls of git. */
  private readonly knownCommits = new Set<string>();

  /** With `upstreamUrl`, commits are fetched from that address instead of from the checkout's remote. */
  constructor(
    private readonly git: Git,
    private readonly env: Host['env'],
    private readonly upstreamUrl?: string,
  ) {}

  /** Returns the commit that a name refers to in the clone. */
  resolve(name: string): string | undefined {
    const commit = resolveCommit(this.git, name);
    if (commit) this.knownCommits.add(commit);
    return commit;
  }

  /** The parents are read from the commit object, because a shallow clone hides them from other commands. */
  readParents(commit: string): string[] {
    return [...this.readHeader(commit).matchAll(/^parent (\w+)$/gm)].map((match) => match[1] as string);
  }

  /** Returns the author's name and date. A rebase keeps them, and a squash does not. */
  readAuthorLine(commit: string): string | undefined {
    return /^author .*/m.exec(this.readHeader(commit))?.[0];
  }

  isShallow(): boolean {
    this.knownShallow ??= this.git.text(['rev-parse', '--is-shallow-repository']).trim() === 'true';
    return this.knownShallow;
  }

  /** Returns whether the clone shows that `ancestor` is `descendant` or comes before it. This fetches nothing. */
  isAncestor(ancestor: string, descendant: string): boolean {
    return this.has(ancestor) && this.findLocalMergeBase(descendant, ancestor) === ancestor;
  }

  /** Returns whether the commit came from a remote, as opposed to being made by an earlier step of the job. */
  isOnRemoteBranch(commit: string): boolean {
    return this.git.attempt(['for-each-ref', '--count=1', '--contains', commit, 'refs/remotes']) !== '';
  }

  /** This uses only what the clone holds, so in a shallow clone the result may be too old. */
  findLocalMergeBase(name: string, head: string): string | undefined {
    const commit = this.resolve(name);
    return commit && this.git.attempt(['merge-base', commit, head]);
  }

  /** Fetches the commit unless the clone has it, and returns its id. Throws a `GitError` when the fetch fails. */
  fetchCommit(commit: string): string {
    if (this.has(commit)) return commit;
    // In a full clone, a depth would cut the history that later steps see.
    const depth = this.isShallow() ? ['--depth=1'] : [];
    const source = this.upstreamUrl ?? this.requireRemote();
    this.fetch(this.git, [...QUIET_FETCH, ...depth, '--end-of-options', source, commit], []);
    this.knownCommits.add(commit);
    return commit;
  }

  /** Fetches the remote's history, without files, into a scratch repository. `ref` must be a valid ref name. */
  findRemoteMergeBase(ref: string, head: string): string | undefined {
    const url = this.upstreamUrl ?? this.git.text(['remote', 'get-url', '--', this.requireRemote()]).trim();
    const scratch = makeScratchFolder();
    try {
      const git = this.git.bare(scratch);
      git.text(['init', '--quiet', '--bare', ...(head.length === 64 ? ['--object-format=sha256'] : [])]);
      const refspecs = [`+${ref}:refs/sides/base`, `+${head}:refs/sides/head`];
      const args = [...QUIET_FETCH, '--filter=tree:0', '--update-shallow', 'origin', ...refspecs];
      this.fetch(git, args, [...this.readConnectionSettings(), ['remote.origin.url', url]]);
      const mergeBase = git.attempt(['merge-base', 'refs/sides/base', 'refs/sides/head']);
      return mergeBase && isCommitId(mergeBase) ? mergeBase : undefined;
    } finally {
      removeScratchFolder(scratch);
    }
  }

  private has(commit: string): boolean {
    if (!this.knownCommits.has(commit) && this.git.holds([commit]).has(commit)) this.knownCommits.add(commit);
    return this.knownCommits.has(commit);
  }

  private readHeader(commit: string): string {
    return this.git.text(['cat-file', 'commit', this.fetchCommit(commit)]).split('\n\n', 1)[0] as string;
  }

  /** A failed fetch is tried once more with the checkout's own credentials, which may have more access. */
  private fetch(git: Git, args: readonly string[], config: GitConfig): void {
    const { transfer: timeoutMs, backoff } = readTimeouts(this.env);
    const headerKey = getHeaderConfigKey(this.env);
    const withoutHeaders = config.filter(([key]) => key !== headerKey);
    try {
      git.text(args, { config: withoutHeaders, timeoutMs });
    } catch {
      sleepSync(backoff);
      // Git lists the header of actions/checkout first, and the one with our token last.
      const firstHeader = this.readConnectionSettings().find(([key]) => key === headerKey);
      const headers: GitConfig = firstHeader?.[1] ? [[firstHeader[0], ''], firstHeader] : [];
      git.text(args, { config: [...withoutHeaders, ...headers], timeoutMs });
    }
  }

  private readConnectionSettings(): GitConfig {
    const listed = this.git.attempt(['config', '--null', '--get-regexp', CONNECTION_SETTINGS]) ?? '';
    return [...listed.matchAll(/([^\n\0]+)\n([^\0]*)\0/g)].map(([, key = '', value = '']) => [key, value]);
  }

  private requireRemote(): string {
    const names = this.git.text(['remote']).split('\n');
    const name = names.includes('origin') ? 'origin' : names[0];
    if (!name) throw new GitError('the checkout lacks the commit, and has no remote to fetch it from.');
    return name;
  }
}

function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
