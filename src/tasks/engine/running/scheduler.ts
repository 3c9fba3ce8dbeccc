// Decides when tasks are visited. Whether a visit rebuilds anything is not its business.
import { getOrCreate } from '../../../common/collections.js';
import { cycleMessage } from '../error-messages.js';
import type { Prerequisite } from '../task-graph.js';

/** Visits each task once, when it is first asked for, and suspends those that wait for it. */
export class Scheduler<Result> {
  private readonly visits = new Map<string, Promise<Result>>();
  private readonly waits = new Map<string, Set<Prerequisite>>();
  private discoveredWaits = 0;

  constructor(private readonly visit: (name: string) => Promise<Result>) {}

  demand(name: string): Promise<Result> {
    // Starting on a later tick keeps the call stack flat, however long a chain of tasks is.
    return getOrCreate(this.visits, name, () => Promise.resolve(name).then(this.visit));
  }

  /** Rejects rather than wait in a cycle. Declared prerequisites must form none among themselves. */
  async waitFor(
    name: string,
    prerequisites: readonly Prerequisite[],
    isDeclared: boolean,
  ): Promise<Result[]> {
    const cycle = isDeclared && this.discoveredWaits === 0 ? undefined : this.pathBack(name, prerequisites);
    if (cycle) throw new Error(cycleMessage(cycle));
    const waits = getOrCreate(this.waits, name, () => new Set());
    for (const prerequisite of prerequisites) waits.add(prerequisite);
    if (!isDeclared) this.discoveredWaits++;
    try {
      return await Promise.all(prerequisites.map(({ to }) => this.demand(to)));
    } finally {
      for (const prerequisite of prerequisites) waits.delete(prerequisite);
      if (!isDeclared) this.discoveredWaits--;
    }
  }

  private pathBack(name: string, first: readonly Prerequisite[]): Prerequisite[] | undefined {
    interface Path {
      readonly link: Prerequisite;
      readonly before?: Path;
    }
    const reached = new Map<string, Path>(first.map((link) => [link.to, { link }]));
    for (const [task, before] of reached) {
      if (task === name) break;
      for (const link of this.waits.get(task) ?? []) {
        if (!reached.has(link.to)) reached.set(link.to, { link, before });
      }
    }
    const links: Prerequisite[] = [];
    for (let path = reached.get(name); path; path = path.before) links.push(path.link);
    return links.length > 0 ? links.reverse() : undefined;
  }
}
