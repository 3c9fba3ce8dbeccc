// Decides when each task is visited. The rebuilder decides whether a visit runs anything.
import { getOrCreate } from '../../../common/collections.js';
import { describeTaskCycle } from '../error-messages.js';
import type { Prerequisite } from '../task-graph.js';

/** A chain of waiting tasks, as a list that is linked from its end. */
interface WaitChain {
  readonly last: Prerequisite;
  readonly rest?: WaitChain;
}

/** Visits each task once, when it is first asked for, and suspends the tasks that wait for it. */
export class Scheduler<Result> {
  private readonly visits = new Map<string, Promise<Result>>();
  private readonly waitingFor = new Map<string, Set<Prerequisite>>();
  private discoveredWaitCount = 0;

  constructor(private readonly visit: (name: string) => Promise<Result>) {}

  request(name: string): Promise<Result> {
    // Starting on a later tick keeps the call stack flat, however long a chain of tasks is.
    return getOrCreate(this.visits, name, () => Promise.resolve(name).then(this.visit));
  }

  /** Suspends `name` until its prerequisites have been visited. Rejects if that wait would close a cycle. */
  async waitFor(
    name: string,
    prerequisites: readonly Prerequisite[],
    isDeclared: boolean,
  ): Promise<Result[]> {
    // Declared prerequisites were checked for cycles before the build, so a cycle needs a discovered one.
    if (!isDeclared || this.discoveredWaitCount > 0) {
      const cycle = this.findCycle(name, prerequisites);
      if (cycle) throw new Error(describeTaskCycle(cycle));
    }
    const waits = getOrCreate(this.waitingFor, name, () => new Set());
    for (const prerequisite of prerequisites) waits.add(prerequisite);
    if (!isDeclared) this.discoveredWaitCount++;
    try {
      return await Promise.all(prerequisites.map(({ to }) => this.request(to)));
    } finally {
      for (const prerequisite of prerequisites) waits.delete(prerequisite);
      if (!isDeclared) this.discoveredWaitCount--;
    }
  }

  /** Returns the shortest chain of waits that leads from these prerequisites back to `name`, if there is one. */
  private findCycle(name: string, prerequisites: readonly Prerequisite[]): Prerequisite[] | undefined {
    const reached = new Map<string, WaitChain>(prerequisites.map((last) => [last.to, { last }]));
    for (const [task, rest] of reached) {
      if (task === name) break;
      for (const last of this.waitingFor.get(task) ?? []) {
        if (!reached.has(last.to)) reached.set(last.to, { last, rest });
      }
    }
    const links: Prerequisite[] = [];
    let chain = reached.get(name);
    while (chain) {
      links.push(chain.last);
      chain = chain.rest;
    }
    return links.length > 0 ? links.reverse() : undefined;
  }
}
