/**
 * Limits how many tasks run at once. Tasks whose outputs may overlap never run together, so that it is clear which
 * of them wrote a file.
 */
export class Slots {
  private readonly running = new Set<string>();
  private readonly queue = new Map<string, () => void>();
  private readonly mustRunAlone = new Set<string>();

  constructor(
    private readonly size: number,
    private readonly tasksWithOverlappingOutputs: (name: string) => ReadonlySet<string>,
  ) {}

  acquire(name: string): Promise<void> {
    return new Promise((resolve) => {
      this.queue.set(name, resolve);
      this.startQueuedTasks();
    });
  }

  /** Gives up the task's slot, and takes one again when no other task runs. None starts while it holds that slot. */
  acquireAlone(name: string): Promise<void> {
    this.mustRunAlone.add(name);
    this.running.delete(name);
    return this.acquire(name);
  }

  release(name: string): void {
    this.running.delete(name);
    this.startQueuedTasks();
  }

  private startQueuedTasks(): void {
    for (const [name, start] of this.queue) {
      if (this.running.size >= this.size) return;
      if ([...this.running].some((other) => this.areInConflict(other, name))) continue;
      this.queue.delete(name);
      this.running.add(name);
      start();
    }
  }

  private areInConflict(one: string, other: string): boolean {
    if (this.mustRunAlone.has(one) || this.mustRunAlone.has(other)) return true;
    return this.tasksWithOverlappingOutputs(one).has(other);
  }
}
