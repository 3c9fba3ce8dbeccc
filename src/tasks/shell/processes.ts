import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';

const IS_WINDOWS = process.platform === 'win32';
// How long a command may take to end once asked to, and to close its output once it has ended.
const GRACE_MS = 2000;
// Reads the running process groups, a line at each change, and ends the last set when its input closes.
const WATCHDOG =
  'while read -r line; do groups=$line; done; for id in $groups; do kill -9 "-$id"; done; rm -rf "$0"';

export interface ShellCall {
  readonly command: string;
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly signal: AbortSignal;
  onOutput(piece: Buffer, stream: 'stdout' | 'stderr'): void;
}

/** Runs shell commands, each in a process group of its own, so that ending one ends all that it started. */
export class Processes {
  private readonly groups = new Set<number>();
  private readonly watchdog: ChildProcess | undefined;

  /** Should this process be killed outright, the commands end with it and `scratch` is deleted. */
  constructor(scratch: string) {
    // On Windows, Node puts its children in a job object that ends with it.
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
      this.track(pid, true);
      const timers: NodeJS.Timeout[] = [];
      const stop = (): void => {
        endTree(pid, 'SIGTERM');
        timers.push(setTimeout(() => endTree(pid, 'SIGKILL'), GRACE_MS));
      };
      signal.addEventListener('abort', stop);
      child.stdout.on('data', (piece: Buffer) => onOutput(piece, 'stdout'));
      child.stderr.on('data', (piece: Buffer) => onOutput(piece, 'stderr'));
      // A daemon that the command started may keep the pipes open for ever.
      const closePipes = (): void => {
        child.stdout.destroy();
        child.stderr.destroy();
      };
      child.on('exit', () => timers.push(setTimeout(() => setImmediate(closePipes), GRACE_MS)));
      child.on('close', (code, ending) => {
        signal.removeEventListener('abort', stop);
        for (const timer of timers) clearTimeout(timer);
        if (signal.aborted && !IS_WINDOWS) endTree(pid, 'SIGKILL');
        this.track(pid, false);
        if (code === 0) resolve();
        else
          reject(new Error(`the command ${ending ? `was ended by ${ending}` : `exited with code ${code}`}`));
      });
    });
  }

  close(): void {
    this.watchdog?.stdin?.end();
  }

  private track(pid: number, isRunning: boolean): void {
    if (isRunning) this.groups.add(pid);
    else this.groups.delete(pid);
    this.watchdog?.stdin?.write(`${[...this.groups].join(' ')}\n`);
  }
}

function endTree(pid: number, signal: NodeJS.Signals): void {
  if (IS_WINDOWS) {
    const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
    spawn(taskkill, ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore', windowsHide: true }).on(
      'error',
      () => {},
    );
    return;
  }
  try {
    process.kill(-pid, signal);
  } catch {
    // The group has ended already.
  }
}
