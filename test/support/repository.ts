import { execFileSync } from 'node:child_process';
import { cleanEnv } from './environment.js';
import { type Files, makeFolder, writeFiles } from './folder.js';

const IDENTITY = {
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_AUTHOR_DATE: '2026-01-01T00:00:00Z',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_DATE: '2026-01-01T00:00:00Z',
};

export function git(folder: string, ...args: string[]) {
  const options = { cwd: folder, env: cleanEnv(IDENTITY), encoding: 'utf8', stdio: 'pipe' } as const;
  return execFileSync('git', args, options).trim();
}

/** Writes the files, commits everything, and returns the commit's id. */
export function commit(folder: string, files: Files = {}, message = 'change') {
  writeFiles(folder, files);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--allow-empty', '--message', message);
  return git(folder, 'rev-parse', 'HEAD');
}

/** Makes a real repository with `base` committed on main. With `change`, that is committed on a branch off it. */
export function makeRepository(base: Files, change?: Files) {
  const folder = makeFolder();
  git(folder, 'init', '--quiet', '--initial-branch=main');
  commit(folder, base, 'base');
  if (change) {
    git(folder, 'checkout', '--quiet', '-b', 'change');
    commit(folder, change);
  }
  return folder;
}
