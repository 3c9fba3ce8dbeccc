// Starts a program without a shell. Its input is closed, so one that asks a question fails instead of waiting.
import { spawn } from 'node:child_process';
import { exec } from '@actions/exec';

// A daemon that the program started may keep its output open for ever.
const OUTPUT_GRACE_MS = 2000;

export interface ProgramCall {
  readonly program: string;
  readonly args: string[];
  readonly cwd: string;
  readonly env: Record<string, string>;
  onOutput(chunk: Buffer): void;
}

/** Returns the exit code, or null when a signal ended the program. Rejects when it cannot be started. */
export function runProgram(call: ProgramCall): Promise<number | null> {
  return process.platform === 'win32' ? runOnWindows(call) : runOnPosix(call);
}

/** Package managers are `.cmd` files here. GitHub's library finds them, and quotes their arguments for cmd.exe. */
function runOnWindows({ program, args, cwd, env, onOutput }: ProgramCall): Promise<number> {
  const listeners = { stdout: onOutput, stderr: onOutput };
  return exec(program, args, {
    cwd,
    env,
    listeners,
    input: Buffer.alloc(0),
    silent: true,
    ignoreReturnCode: true,
  });
}

/** GitHub's library closes the input by writing to it, which here crashes Node if the program has ended already. */
function runOnPosix({ program, args, cwd, env, onOutput }: ProgramCall): Promise<number | null> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
    const streams = [child.stdout, child.stderr];
    const closeStreams = (): void => {
      for (const stream of streams) stream.destroy();
    };
    for (const stream of streams) stream.on('data', onOutput);
    child.on('error', reject);
    child.on('exit', () => setTimeout(() => setImmediate(closeStreams), OUTPUT_GRACE_MS).unref());
    child.on('close', resolve);
  });
}
