// `@actions/cache` cannot be cancelled, and reports a failure only by printing it. So it runs in a process of
// its own, which can be stopped before it unpacks anything late, and whose output is read here.
import { type ChildProcess, fork } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { errorMessage } from '../../common/errors.js';

const FLAG = '--cache-process';
const ANSWER = 'answer:';

export interface CacheCall {
  readonly verb: 'look' | 'restore' | 'save';
  readonly paths: readonly string[];
  readonly key: string;
}

export function isCacheProcess(): boolean {
  return process.argv[2] === FLAG;
}

/** The child's side. Answers share the library's output, so each comes after what its call printed. */
export async function serveCacheCalls(): Promise<void> {
  const { restoreCache, saveCache } = await import('@actions/cache');
  const answer = (key = ''): void => void process.stdout.write(`\n${ANSWER}${key}\n`);
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ verb, paths, key }: CacheCall) => {
    const isCrossOs = !paths.some((path) => isAbsolute(path));
    try {
      if (verb === 'save')
        answer((await saveCache([...paths], key, undefined, isCrossOs)) === -1 ? undefined : key);
      else answer(await restoreCache([...paths], key, [], { lookupOnly: verb === 'look' }, isCrossOs));
    } catch (error) {
      process.stdout.write(`\n::error::${errorMessage(error)}\n`);
      answer();
    }
  });
  answer();
}

export class CacheProcess {
  private readonly child: ChildProcess;
  private readonly lines: AsyncIterator<string>;
  private started: Promise<unknown> | undefined;

  constructor(cwd: string) {
    this.child = fork(process.argv[1] as string, [FLAG], { cwd, stdio: ['ignore', 'pipe', 'ignore', 'ipc'] });
    // Any failure also ends the output, and is reported from there.
    this.child.on('error', () => {});
    this.lines = createInterface({ input: this.child.stdout as Readable })[Symbol.asyncIterator]();
  }

  /** The key that was found or saved, if any. Throws when the library complains or takes too long. One call at a time. */
  async call(call: CacheCall, limit: number): Promise<string | undefined> {
    this.started ??= this.nextAnswer();
    await this.started;
    this.child.send(call);
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${Math.round(limit / 1000)} s`)), limit);
    });
    return Promise.race([this.nextAnswer(), late]).finally(() => clearTimeout(timer));
  }

  stop(): void {
    this.child.kill();
  }

  private async nextAnswer(): Promise<string | undefined> {
    let complaint: string | undefined;
    for (let line = await this.lines.next(); !line.done; line = await this.lines.next()) {
      // A run that may not read or write the cache has met a policy, not a fault.
      complaint ??= /^::(?:warning|error)::(?!.*cache (?:read|write) denied)(.*)/.exec(line.value)?.[1];
      if (!line.value.startsWith(ANSWER)) continue;
      if (complaint) throw new Error(complaint);
      return line.value.slice(ANSWER.length) || undefined;
    }
    throw new Error('its client stopped');
  }
}
