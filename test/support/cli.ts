import { Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { runCommandLine } from '../../src/cli/dispatch.js';
import { cleanEnv } from './environment.js';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

export type Env = Record<string, string | undefined>;
export type CliResult = { status: number; stdout: string; stderr: string };

function captureStream() {
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

// Assigning to `process.env` would not reach `os.homedir()`, which reads the real environment.
function replaceEnv(env: Env) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  for (const [name, value] of Object.entries(env)) if (value !== undefined) process.env[name] = value;
}

async function runInThisProcess(folder: string, args: string[], env: Env): Promise<CliResult> {
  const stdout = captureStream();
  const stderr = captureStream();
  const ownFolder = process.cwd();
  const ownEnv = { ...process.env };
  process.chdir(folder);
  replaceEnv(cleanEnv(env));
  try {
    const status = await runCommandLine(args, { stdout: stdout.stream, stderr: stderr.stream });
    return { status, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    replaceEnv(ownEnv);
    process.chdir(ownFolder);
  }
}

let lastRun: Promise<unknown> = Promise.resolve();

/**
 * Runs a command line on the source, in this process. Runs take turns, because each changes the working folder and
 * the environment. For signals, parallel runs or a task that calls buildplan, use `runBundledCli`.
 */
export function runCli(folder: string, args: string[], env: Env = {}) {
  const run = lastRun.then(() => runInThisProcess(folder, args, env));
  lastRun = run.catch(() => undefined);
  return run;
}

/** Returns the parsed output of a command run with `--json --offline`. */
export async function cliJson(folder: string, args: string[], env: Env = {}) {
  const { status, stdout, stderr } = await runCli(folder, [...args, '--json', '--offline'], env);
  if (stdout === '') throw new Error(`No output (exit ${status}): ${stderr}`);
  return JSON.parse(stdout);
}
