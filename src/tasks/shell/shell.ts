import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorMessage } from '../../common/errors.js';
import { escapeGlob } from '../../common/globs/patterns.js';
import type { Host } from '../../common/host.js';
import type { TaskContext } from '../engine/task.js';
import { type Key, keys } from '../store/keys.js';
import { NeedServer } from './need-channel.js';
import { chooseTemporaryFolder, createSocketAddress, prependToPath, toProjectPath } from './platform.js';
import { Processes } from './processes.js';

export interface ShellCommand {
  readonly command: string;
  /** The working folder, relative to the root. */
  readonly folder: string;
  readonly variables: Readonly<Record<string, string>>;
}

export interface ShellSettings {
  /** An absolute path that passes through no link. */
  readonly root: string;
  readonly env: Host['env'];
  /** The script that `buildplan` on a command's PATH starts. */
  readonly cli: string;
  readonly signal: AbortSignal;
}

/** What the commands of one build share. It is created for the first command. */
interface Session {
  readonly scratch: string;
  readonly processes: Processes;
  readonly server: NeedServer;
  readonly env: NodeJS.ProcessEnv;
}

// These scripts put `buildplan` on a command's PATH. They take paths from variables, so no path needs escaping.
const LAUNCHERS = {
  buildplan: '#!/bin/sh\nexec "$BUILDPLAN_NODE" "$BUILDPLAN_CLI" "$@"\n',
  'buildplan.cmd': '@"%BUILDPLAN_NODE%" "%BUILDPLAN_CLI%" %*\r\n',
};

/** Runs the commands and probes of one build. A build that runs none starts nothing. */
export class Shell {
  private session: Promise<Session> | undefined;

  constructor(private readonly settings: ShellSettings) {}

  async run({ command, folder, variables }: ShellCommand, context: TaskContext): Promise<void> {
    const { processes, server, env } = await this.openSession();
    await server.serve(
      (diskPaths) => this.need(diskPaths, context),
      (channel) =>
        processes.run({
          command,
          cwd: join(this.settings.root, folder),
          env: { ...env, ...variables, ...channel },
          signal: context.signal,
          onOutput: (chunk) => context.log(chunk),
        }),
    );
  }

  async probe(command: string): Promise<string> {
    const { root, signal } = this.settings;
    const { processes, env } = await this.openSession();
    const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    try {
      await processes.run({
        command,
        cwd: root,
        env,
        signal,
        onOutput: (chunk, stream) => chunks[stream].push(chunk),
      });
    } catch (error) {
      const lastErrorLine = Buffer.concat(chunks.stderr).toString().trim().split(/\r?\n/).at(-1);
      throw new Error(`the probe "${command}" failed: ${lastErrorLine || errorMessage(error)}`);
    }
    return Buffer.concat([...chunks.stdout, ...chunks.stderr]).toString('latin1');
  }

  async close(): Promise<void> {
    const session = await this.session?.catch(() => undefined);
    if (!session) return;
    session.server.close();
    session.processes.close();
    try {
      rmSync(session.scratch, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // On Windows, a daemon that a command left behind may hold a launcher open. That must not fail the build.
    }
  }

  private async need(diskPaths: readonly string[], context: TaskContext): Promise<void> {
    const paths = diskPaths.map((diskPath) => toProjectPath(this.settings.root, diskPath));
    await context.require(...paths.map((path): Key => keys.files(escapeGlob(path) || '.')));
    const absent = paths.find((path) => !existsSync(join(this.settings.root, path)));
    if (absent !== undefined) throw new Error(`${absent} does not exist, and no task made it`);
  }

  private openSession(): Promise<Session> {
    this.session ??= this.createSession();
    return this.session;
  }

  private async createSession(): Promise<Session> {
    const { root, env, cli } = this.settings;
    const scratch = mkdtempSync(join(chooseTemporaryFolder(tmpdir()), 'buildplan-'));
    for (const [name, text] of Object.entries(LAUNCHERS)) {
      writeFileSync(join(scratch, name), text, { mode: 0o755 });
    }
    const server = new NeedServer(createSocketAddress(scratch));
    await server.listen();
    const variables = { BUILDPLAN_ROOT: root, BUILDPLAN_NODE: process.execPath, BUILDPLAN_CLI: cli };
    return {
      scratch,
      server,
      processes: new Processes(scratch),
      env: prependToPath({ ...env, ...variables }, scratch),
    };
  }
}
