// Calls a task's function, and gathers its log, its duration and the requirements that it discovers.
import { joinPath } from '../../../common/paths.js';
import type { Requirement } from '../../store/keys.js';
import type { RequirementGroup } from '../../store/trace.js';
import type { Task, TaskContext } from '../task.js';
import type { Slots } from './slots.js';

const MAX_LOG_BYTES = 32 * 1024 * 1024;

/** What the build offers to a running task. */
export interface ExecutionServices {
  readonly slots: Slots;
  readonly signal: AbortSignal;
  /** Returns whether requiring these means waiting for other tasks. */
  mustWait(requirements: readonly Requirement[]): boolean;
  require(requirements: readonly Requirement[]): Promise<RequirementGroup>;
  provide(path: string): void;
}

export interface Execution {
  /** What the task required while it ran, in the order of asking. */
  readonly discovered: readonly RequirementGroup[];
  readonly log: Buffer;
  readonly seconds: number;
  readonly failure?: { readonly error: unknown } | undefined;
}

/** The caller holds the task's slot before and after. In between, the slot is released whenever the task waits. */
export async function execute(task: Task, services: ExecutionServices): Promise<Execution> {
  const requests: Promise<RequirementGroup>[] = [];
  const log = new Log();
  const suspension = new Suspension(task.name, services.slots);
  let hasEnded = false;
  const taskContext: TaskContext = {
    signal: services.signal,
    log: (text) => log.add(text),
    provide(...paths) {
      for (const path of paths) services.provide(joinPath(path));
    },
    async require(...requirements) {
      if (hasEnded)
        throw new Error(`"${task.name}" called "require" after it had ended. Await each call inside "run".`);
      const mustWait = services.mustWait(requirements);
      const work = services.require(requirements);
      const request = mustWait ? suspension.waitFor(work) : work;
      requests.push(request);
      await request;
    },
  };

  let failure: Execution['failure'];
  try {
    await task.run(taskContext);
  } catch (error) {
    failure = { error };
  }
  hasEnded = true;
  const answers = await Promise.allSettled(requests);
  // A requirement that could not be built is the real cause of any failure that followed it.
  const rejected = answers.find((answer) => answer.status === 'rejected');
  return {
    discovered: answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : [])),
    log: log.toBuffer(),
    seconds: suspension.measureSecondsWorked(),
    failure: rejected ? { error: rejected.reason } : failure,
  };
}

/** Releases a task's slot while it waits for other tasks, and measures the time in which it does not wait. */
class Suspension {
  private waitCount = 0;
  private workedMs = 0;
  private resumedAt = performance.now();
  /** Releases and acquisitions are chained on this promise, so that they happen in order. */
  private slotChanges = Promise.resolve();

  constructor(
    private readonly name: string,
    private readonly slots: Slots,
  ) {}

  async waitFor<Result>(work: Promise<Result>): Promise<Result> {
    this.waitCount++;
    if (this.waitCount === 1) this.slotChanges = this.slotChanges.then(() => this.suspend());
    try {
      return await work;
    } finally {
      this.waitCount--;
      if (this.waitCount === 0) this.slotChanges = this.slotChanges.then(() => this.resume());
      await this.slotChanges;
    }
  }

  measureSecondsWorked(): number {
    return Math.round(this.workedMs + performance.now() - this.resumedAt) / 1000;
  }

  private suspend(): void {
    this.workedMs += performance.now() - this.resumedAt;
    this.slots.release(this.name);
  }

  private async resume(): Promise<void> {
    await this.slots.acquire(this.name);
    this.resumedAt = performance.now();
  }
}

/** Keeps only the end of a very long log, because that is where the errors are. */
class Log {
  private readonly chunks: Uint8Array[] = [];
  private size = 0;
  private isTruncated = false;

  add(text: string | Uint8Array): void {
    const chunk = Buffer.from(text);
    this.chunks.push(chunk);
    this.size += chunk.length;
    while (this.size > MAX_LOG_BYTES && this.chunks.length > 1) {
      this.size -= (this.chunks.shift() as Uint8Array).length;
      this.isTruncated = true;
    }
  }

  toBuffer(): Buffer {
    const notice = this.isTruncated ? '[The start of this log was dropped.]\n' : '';
    return Buffer.concat([Buffer.from(notice), ...this.chunks]);
  }
}
