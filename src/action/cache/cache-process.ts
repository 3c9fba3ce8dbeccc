// `@actions/cache` cannot be cancelled, and it reports a failure only by printing it. So it runs in a child
// process. We can read that process's output, and stop it before a late download unpacks anything.
import { type ChildProcess, fork } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { errorMessage } from '../../common/errors.js';

const CHILD_FLAG = '--cache-process';
const REPLY_PREFIX = 'answer:';
// A run that may not read or write the cache is following a policy, so that message is no error.
const LIBRARY_ERROR = /^::(?:warning|error)::(?!.*cache (?:read|write) denied)(.*)/;

export interface CacheCall {
  readonly operation: 'lookup' | 'restore' | 'save';
  readonly paths: readonly string[];
  readonly key: string;
}

export function isCacheProcess(): boolean {
  return process.argv[2] === CHILD_FLAG;
}

/** This runs in the child. It replies on standard output, so each reply comes after what the library printed. */
export async function serveCacheCalls(): Promise<void> {
  const { restoreCache, saveCache } = await import('@actions/cache');
  const reply = (key = ''): void => void process.stdout.write(`\n${REPLY_PREFIX}${key}\n`);
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ operation, paths, key }: CacheCall) => {
    const isCrossOs = !paths.some((path) => isAbsolute(path));
    try {
      if (operation === 'save') {
        const id = await saveCache([...paths], key, undefined, isCrossOs);
        reply(id === -1 ? undefined : key);
      } else {
        reply(await restoreCache([...paths], key, [], { lookupOnly: operation === 'lookup' }, isCrossOs));
      }
    } catch (error) {
      process.stdout.write(`\n::error::${errorMessage(error)}\n`);
      reply();
    }
  });
  // The first reply tells the parent that the library has loaded.
  reply();
}

/** The parent's handle on the child process. */
export class CacheProcess {
  private readonly child: ChildProcess;
  private readonly lines: AsyncIterator<string>;
  private ready: Promise<unknown> | undefined;

  /** The library makes paths relative to the workspace without resolving links, so `workspace` must have none. */
  constructor(workspace: string) {
    this.child = fork(process.argv[1] as string, [CHILD_FLAG], {
      cwd: workspace,
      env: { ...process.env, GITHUB_WORKSPACE: workspace },
      stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
    });
    // Any failure also closes the output, and `readReply` reports that.
    this.child.on('error', () => {});
    this.lines = createInterface({ input: this.child.stdout as Readable })[Symbol.asyncIterator]();
  }

  /** Returns the key that was found or saved, if any. Throws on an error or a timeout. Calls must not overlap. */
  async call(call: CacheCall, timeoutMs: number): Promise<string | undefined> {
    this.ready ??= this.readReply();
    await this.ready;
    this.child.send(call);
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(
        () => reject(new Error(`no answer in ${Math.round(timeoutMs / 1000)} s`)),
        timeoutMs,
      );
    });
    return Promise.race([this.readReply(), timeout]).finally(() => clearTimeout(timer));
  }

  stop(): void {
    this.child.kill();
  }

  private async readReply(): Promise<string | undefined> {
    let firstError: string | undefined;
    while (true) {
      const { done, value: line } = await this.lines.next();
      if (done) throw new Error('its client stopped');
      firstError ??= LIBRARY_ERROR.exec(line)?.[1];
      if (!line.startsWith(REPLY_PREFIX)) continue;
      if (firstError) throw new Error(firstError);
      return line.slice(REPLY_PREFIX.length) || undefined;
    }
  }
}
