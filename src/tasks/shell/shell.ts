import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { errorMessage } from '../../common/errors.js';
import { escapeGlob } from '../../common/globs/patterns.js';
import type { Host } from '../../common/host.js';
import { fromDiskPath, leavesRoot } from '../../common/paths.js';
import type { TaskContext } from '../engine/task.js';
import { type Key, keys } from '../store/keys.js';
import { NeedServer } from './need-channel.js';
import { Processes } from './processes.js';

export interface ShellCommand {
  readonly command: string;
  /** Relative to the root. */
  readonly folder: string;
  readonly variables: Readonly<Record<string, string>>;
}

export interface ShellSettings {
  /** Absolute, without links. */
  readonly root: string;
  readonly env: Host['env'];
  /** The script that `buildplan` on a command's PATH starts. */
  readonly cli: string;
  readonly signal: AbortSignal;
}

interface Started {
  readonly scratch: string;
  readonly processes: Processes;
  readonly server: NeedServer;
  readonly env: NodeJS.ProcessEnv;
}

// Paths reach the launchers through variables, so none needs quoting.
const LAUNCHERS = {
  buildplan: '#!/bin/sh\nexec "$BUILDPLAN_NODE" "$BUILDPLAN_CLI" "$@"\n',
  'buildplan.cmd': '@"%BUILDPLAN_NODE%" "%BUILDPLAN_CLI%" %*\r\n',
};

/** Runs the commands and probes of one build. A build that runs none starts nothing. */
export class Shell {
  private started: Promise<Started> | undefined;

  constructor(private readonly settings: ShellSettings) {}

  async run({ command, folder, variables }: ShellCommand, context: TaskContext): Promise<void> {
    const { processes, server, env } = await this.start();
    await server.serve(
      (diskPaths) => this.need(diskPaths, context),
      (channel) =>
        processes.run({
          command,
          cwd: join(this.settings.root, folder),
          env: { ...env, ...variables, ...channel },
          signal: context.signal,
          onOutput: (piece) => context.log(piece),
        }),
    );
  }

  async probe(command: string): Promise<string> {
    const { root, signal } = this.settings;
    const { processes, env } = await this.start();
    const pieces = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    try {
      await processes.run({
        command,
        cwd: root,
        env,
        signal,
        onOutput: (piece, stream) => pieces[stream].push(piece),
      });
    } catch (error) {
      const said = Buffer.concat(pieces.stderr).toString().trim().split('\n').at(-1);
      throw new Error(`the probe "${command}" failed: ${said || errorMessage(error)}`);
    }
    return Buffer.concat([...pieces.stdout, ...pieces.stderr]).toString('latin1');
  }

  async close(): Promise<void> {
    const started = await this.started?.catch(() => undefined);
    if (!started) return;
    started.server.close();
    started.processes.close();
    rmSync(started.scratch, { recursive: true, force: true, maxRetries: 3 });
  }

  private async need(diskPaths: readonly string[], context: TaskContext): Promise<void> {
    const paths = diskPaths.map((diskPath) => this.locate(diskPath));
    await context.require(...paths.map((path): Key => keys.files(escapeGlob(path) || '.')));
    const absent = paths.find((path) => !existsSync(join(this.settings.root, path)));
    if (absent !== undefined) throw new Error(`${absent} does not exist, and no task made it`);
  }

  /** A command may know the root by a path with links in it, as on macOS. */
  private locate(diskPath: string): string {
    const { root } = this.settings;
    const direct = fromDiskPath(root, diskPath);
    if (!leavesRoot(direct) && !isAbsolute(direct)) return direct;
    for (let folder = diskPath; folder !== join(folder, '..'); folder = join(folder, '..')) {
      if (existsSync(folder) && realpathSync.native(folder) === root) return fromDiskPath(folder, diskPath);
    }
    if (isAbsolute(direct)) throw new Error(`${diskPath} is on another drive than the project`);
    return direct;
  }

  private start(): Promise<Started> {
    this.started ??= this.startNow();
    return this.started;
  }

  private async startNow(): Promise<Started> {
    const { root, env, cli } = this.settings;
    const scratch = mkdtempSync(join(tmpdir(), 'buildplan-'));
    for (const [name, text] of Object.entries(LAUNCHERS))
      writeFileSync(join(scratch, name), text, { mode: 0o755 });
    const server = new NeedServer(scratch);
    await server.listen();
    // Windows spells it "Path", and a second spelling would be ignored.
    const path =
      (process.platform === 'win32' && Object.keys(env).find((name) => /^path$/i.test(name))) || 'PATH';
    const own = { BUILDPLAN_ROOT: root, BUILDPLAN_NODE: process.execPath, BUILDPLAN_CLI: cli };
    const folders = [scratch, env[path]].filter(Boolean).join(delimiter);
    return { scratch, server, processes: new Processes(scratch), env: { ...env, ...own, [path]: folders } };
  }
}
