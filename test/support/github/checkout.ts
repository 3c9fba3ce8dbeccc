import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { git } from '../repository.js';
import type { Origin } from './origin.js';
import { basicCredentials, REPOSITORY, TOKENS } from './tokens.js';

/** The inputs of actions/checkout that change what it leaves. */
export interface CheckoutOptions {
  /** A commit, in place of the event's. */
  ref?: string;
  /** One of `origin.others`, in place of the event's repository. */
  repository?: string;
  /** 0 for all history. Default: 1. */
  depth?: number;
  filter?: string;
  /** The folders of a sparse checkout. */
  sparse?: string[];
  persistCredentials?: boolean;
  /** Converts line ends, as on Windows. */
  crlf?: boolean;
  /** As where git is not installed: the files alone. */
  archive?: boolean;
}

interface Place {
  workspace: string;
  temp: string;
  serverUrl: string;
}

/** Leaves what actions/checkout does. It fetches from the folder, since this process also serves the remote. */
export function checkOut(origin: Origin, commit: string, place: Place, options: CheckoutOptions) {
  const { workspace, temp, serverUrl } = place;
  const {
    ref = commit,
    repository = REPOSITORY,
    depth = 1,
    sparse,
    filter = sparse && 'blob:none',
    persistCredentials = true,
  } = options;
  const config = join(workspace, '.git/config');
  const local = pathToFileURL(origin.others.get(repository) ?? origin.folder).href;
  writeEmptyRepository(workspace, commit.length === 64 ? 'sha256' : 'sha1');
  appendFileSync(
    config,
    `[core]\nautocrlf = ${options.crlf ?? false}\n[gc]\nauto = 0\n[maintenance]\nauto = false\n`,
  );
  appendFileSync(config, `[remote "origin"]\nurl = ${local}\nfetch = +refs/heads/*:refs/remotes/origin/*\n`);
  const extent = depth === 0 ? ['+refs/heads/*:refs/remotes/origin/*'] : [`--depth=${depth}`];
  const flags = ['--quiet', '--no-tags', '--no-auto-gc', ...(filter ? [`--filter=${filter}`] : [])];
  git(workspace, 'fetch', ...flags, 'origin', `+${ref}:refs/remotes/pull/checkout`, ...extent);
  if (sparse) git(workspace, 'sparse-checkout', 'set', ...sparse);
  git(workspace, 'checkout', '--quiet', '--detach', ref);
  writeFileSync(config, readFileSync(config, 'utf8').replace(local, `${serverUrl}/${repository}`));
  if (persistCredentials) {
    const file = join(temp, 'git-credentials.config').replaceAll('\\', '/');
    const gitFolder = join(workspace, '.git').replaceAll('\\', '/');
    writeFileSync(
      file,
      `[http "${serverUrl}/"]\nextraheader = AUTHORIZATION: basic ${basicCredentials(TOKENS.readOnly)}\n`,
    );
    appendFileSync(config, `[includeIf "gitdir:${gitFolder}"]\npath = ${file}\n`);
  }
  if (options.archive) rmSync(join(workspace, '.git'), { recursive: true });
}

/** Writes what `git init` would. Starting a process from a test worker is slow, and every job needs this. */
function writeEmptyRepository(workspace: string, objectFormat: 'sha1' | 'sha256') {
  for (const folder of ['objects', 'refs']) mkdirSync(join(workspace, '.git', folder), { recursive: true });
  writeFileSync(join(workspace, '.git/HEAD'), 'ref: refs/heads/main\n');
  const format = objectFormat === 'sha1' ? '0' : '1\n[extensions]\nobjectformat = sha256';
  const isPosix = process.platform !== 'win32';
  writeFileSync(
    join(workspace, '.git/config'),
    `[core]\nfilemode = ${isPosix}\nsymlinks = ${isPosix}\nrepositoryformatversion = ${format}\n`,
  );
}
