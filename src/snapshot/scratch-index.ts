import { copyFileSync, existsSync, mkdtempSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Git, GitCall } from './git.js';

/** `git diff` rewrites the index, so it gets a copy and the user's index stays as it is. */
export class ScratchIndex {
  /** These settings make git use the copy. */
  readonly call: GitCall;
  private readonly folder: string;

  constructor(git: Git) {
    const usual = join(git.folder, '.git', 'index');
    const index = existsSync(usual)
      ? usual
      : resolve(git.folder, git.text(['rev-parse', '--git-path', 'index']).trim());
    this.folder = mkdtempSync(join(tmpdir(), 'buildplan-'));
    const copy = join(this.folder, 'index');
    this.call = {
      env: { GIT_INDEX_FILE: copy },
      config: [
        ['diff.autoRefreshIndex', 'true'],
        ['core.splitIndex', 'false'],
      ],
    };
    if (!existsSync(index)) return;
    try {
      copyFileSync(index, copy);
      // Git rereads any file that is as new as the index, so the copy must keep the index's time.
      const { atime, mtime } = statSync(index);
      utimesSync(copy, atime, mtime);
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
