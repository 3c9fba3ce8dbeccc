// Starting Node and loading the bundle costs more than most steps do. So steps share a few long-lived processes,
// unless a test asks for a new one. Set FRESH_PROCESSES=1 to start a new process for every step, as a runner does.
import { type ChildProcess, execFile, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_ROOT } from '../cli.js';
import { cleanEnv } from '../environment.js';

export interface ScriptCall {
  script: 'main' | 'post';
  file: string;
  env: Record<string, string | undefined>;
}

interface ScriptResult {
  status: number;
  printed: string;
}

export const NODE_24 = process.version.startsWith('v24.')
  ? process.execPath
  : join(PROJECT_ROOT, '.tools/node_modules/node24/bin/node');
const HOST_SCRIPT = join(PROJECT_ROOT, 'test/support/github/script-host.mjs');

/** They exit when the test worker does. */
const idleHosts: ChildProcess[] = [];

export function runInNewProcess({ file, env }: ScriptCall) {
  return new Promise<ScriptResult>((resolve) => {
    execFile(NODE_24, [file], { cwd: env.GITHUB_WORKSPACE, env, maxBuffer: 1e9 }, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code ?? -1) : 0, printed: stdout + stderr }),
    );
  });
}

export function runInSharedProcess(call: ScriptCall) {
  if (process.env.FRESH_PROCESSES) return runInNewProcess(call);
  const host = idleHosts.pop() ?? startHost();
  const endMark = randomUUID();
  return new Promise<ScriptResult>((resolve, reject) => {
    let stdout = '';
    let stderr = '';
    host.stderr.on('data', (text) => {
      stderr += text;
    });
    host.stdout.on('data', (text) => {
      stdout += text;
      const end = new RegExp(`${endMark}(\\w+)\n$`).exec(stdout.slice(-100));
      if (!end) return;
      host.stdout.removeAllListeners('data');
      host.stderr.removeAllListeners('data');
      host.removeAllListeners('exit');
      idleHosts.push(host);
      resolve({ status: Number(end[1]), printed: stdout.slice(0, -end[0].length) + stderr });
    });
    host.on('exit', () => reject(new Error(`The action crashed:\n${stdout}${stderr}`)));
    host.send({ ...call, endMark });
  });
}

function startHost() {
  const options = { execPath: NODE_24, execArgv: [], cwd: tmpdir(), env: cleanEnv(), silent: true };
  const host = fork(HOST_SCRIPT, options);
  host.stdout.setEncoding('utf8');
  host.stderr.setEncoding('utf8');
  return host;
}
