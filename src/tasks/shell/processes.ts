import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';

const IS_WINDOWS = process.platform === 'win32';
// A command has this long to exit after it is asked to, and to close its output after it has exited.
const GRACE_MS = 2000;
// This script is sent the running process groups, one line for each change. Its input closes when buildplan exits,
// for whatever reason. It then kills the groups on the last line, and deletes the folder given as `$0`.
const WATCHDOG =
  'while read -r line; do groups=$line; done; for id in $groups; do kill -9 "-$id"; done; rm -rf "$0"';

export interface ShellCall {
  readonly command: string;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly signal: AbortSignal;
  onOutput(chunk: Buffer, stream: 'stdout' | 'stderr'): void;
}

/** Runs shell commands, each in a process group of its own, so that stopping one also stops its children. */
export class Processes {
  private readonly groups = new Set<number>();
  private readonly watchdog: ChildProcess | undefined;

  /** If this process is killed, the commands are killed too and the folder `scratch` is deleted. */
  constructor(scratch: string) {
    // Windows needs no watchdog: Node puts its children in a job object, which ends when Node does.
    if (IS_WINDOWS) return;
    this.watchdog = spawn('/bin/sh', ['-c', WATCHDOG, scratch], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.watchdog.on('error', () => {}).unref();
    this.watchdog.stdin?.on('error', () => {});
  }

  /** Rejects unless the command exits with 0. */
  run({ command, cwd, env, signal, onOutput }: ShellCall): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const child = spawn(command, {
        cwd,
        env,
        shell: true,
        detached: !IS_WINDOWS,
        windowsHide: true,
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      child.on('error', (error) =>
        reject(new Error(`the command could not start in ${cwd}: ${error.message}`)),
      );
      const { pid } = child;
      if (pid === undefined) return;
      this.setRunning(pid, true);
      const timers: NodeJS.Timeout[] = [];
      const stop = (): void => {
        // Windows reuses the id of an exited process at once, so the id may be another program's by now.
        if (IS_WINDOWS && child.exitCode !== null) return;
        killProcessTree(pid, 'SIGTERM');
        if (!IS_WINDOWS) timers.push(setTimeout(() => killProcessTree(pid, 'SIGKILL'), GRACE_MS));
      };
      signal.addEventListener('abort', stop);
      child.stdout.on('data', (chunk: Buffer) => onOutput(chunk, 'stdout'));
      child.stderr.on('data', (chunk: Buffer) => onOutput(chunk, 'stderr'));
      // A daemon that the command started may keep the pipes open for ever.
      const closePipes = (): void => {
        child.stdout.destroy();
        child.stderr.destroy();
      };
      child.on('exit', () => timers.push(setTimeout(() => setImmediate(closePipes), GRACE_MS)));
      child.on('close', (code, killedBy) => {
        signal.removeEventListener('abort', stop);
        for (const timer of timers) clearTimeout(timer);
        if (signal.aborted && !IS_WINDOWS) killProcessTree(pid, 'SIGKILL');
        this.setRunning(pid, false);
        if (code === 0) resolve();
        else if (killedBy) reject(new Error(`the command was ended by ${killedBy}`));
        else reject(new Error(`the command exited with code ${code}`));
      });
    });
  }

  close(): void {
    this.watchdog?.stdin?.end();
  }

  private setRunning(pid: number, isRunning: boolean): void {
    if (isRunning) this.groups.add(pid);
    else this.groups.delete(pid);
    this.watchdog?.stdin?.write(`${[...this.groups].join(' ')}\n`);
  }
}

function killProcessTree(pid: number, signal: NodeJS.Signals): void {
  if (IS_WINDOWS) {
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    const child = spawn(taskkill, ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true });
    child.on('error', () => {});
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}
