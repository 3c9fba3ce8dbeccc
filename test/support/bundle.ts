import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { type CliResult, type Env, PROJECT_ROOT } from './cli.js';
import { cleanEnv } from './environment.js';
import { requireFreshBundle } from './fresh-bundle.js';

requireFreshBundle();

export const DIST = join(PROJECT_ROOT, 'dist');
export const CLI = join(DIST, 'cli/index.js');

/** Runs the bundled CLI as a child process. It does not block, so loopback servers can answer it. */
export function runBundledCli(folder: string, args: string[], env: Env = {}) {
  return new Promise<CliResult>((resolve) => {
    const options = { cwd: folder, env: cleanEnv(env), maxBuffer: 1e9 };
    execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}
