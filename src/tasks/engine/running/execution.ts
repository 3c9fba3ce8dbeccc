import { joinPath } from '../../../common/paths.js';
import type { Requirement } from '../../store/keys.js';
import type { Step } from '../../store/trace.js';
import type { Task, TaskContext } from '../task.js';
import type { Slots } from './slots.js';

const MAX_LOG_BYTES = 32 * 1024 * 1024;

/** What a running task can ask of the build. */
export interface Services {
  readonly slots: Slots;
  readonly signal: AbortSignal;
  /** Whether requiring these means waiting for other tasks. */
  mustWait(requirements: readonly Requirement[]): boolean;
  require(requirements: readonly Requirement[]): Promise<Step>;
  provide(path: string): void;
}

export interface Execution {
  /** What it discovered, in the order of asking. */
  readonly steps: readonly Step[];
  readonly log: Buffer;
  readonly seconds: number;
  readonly failure?: { readonly error: unknown } | undefined;
}

/** Runs a task's function. The caller holds its slot before and after; in between it is given up for each wait. */
export async function execute(task: Task, services: Services): Promise<Execution> {
  const { slots, signal } = services;
  const asked: Promise<Step>[] = [];
  const log = new Log();
  let [waits, workedMs, since, isOver] = [0, 0, performance.now(), false];
  let resumed = Promise.resolve();

  const suspendFor = async (work: Promise<Step>): Promise<Step> => {
    if (waits++ === 0) {
      resumed = resumed.then(() => {
        workedMs += performance.now() - since;
        slots.release(task.name);
      });
    }
    try {
      return await work;
    } finally {
      if (--waits === 0) {
        resumed = resumed.then(async () => {
          await slots.take(task.name);
          since = performance.now();
        });
      }
      await resumed;
    }
  };
  const context: TaskContext = {
    signal,
    log: (text) => log.add(text),
    provide(...paths) {
      for (const path of paths) services.provide(joinPath(path));
    },
    async require(...requirements) {
      if (isOver) throw new Error(`"${task.name}" has ended, and can require nothing more.`);
      const mustWait = services.mustWait(requirements);
      const work = services.require(requirements);
      const step = mustWait ? suspendFor(work) : work;
      asked.push(step);
      await step;
    },
  };

  let failure: Execution['failure'];
  try {
    await task.run(context);
  } catch (error) {
    failure = { error };
  }
  isOver = true;
  const answers = await Promise.allSettled(asked);
  // An unmet requirement explains whatever the task did next.
  const unmet = answers.find((answer) => answer.status === 'rejected');
  return {
    steps: answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : [])),
    log: log.bytes(),
    seconds: Math.round(workedMs + performance.now() - since) / 1000,
    failure: unmet ? { error: unmet.reason } : failure,
  };
}

/** Keeps the end of an endless log, where the errors are. */
class Log {
  private readonly pieces: Uint8Array[] = [];
  private size = 0;
  private isCut = false;

  add(text: string | Uint8Array): void {
    const piece = Buffer.from(text);
    this.pieces.push(piece);
    this.size += piece.length;
    while (this.size > MAX_LOG_BYTES && this.pieces.length > 1) {
      this.size -= (this.pieces.shift() as Uint8Array).length;
      this.isCut = true;
    }
  }

  bytes(): Buffer {
    return Buffer.concat([
      Buffer.from(this.isCut ? '[The start of this log was dropped.]\n' : ''),
      ...this.pieces,
    ]);
  }
}
