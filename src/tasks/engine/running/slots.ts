/** The workers. Tasks whose outputs may overlap never hold slots together, so it is clear who wrote a file. */
export class Slots {
  private readonly holders = new Set<string>();
  private readonly queue = new Map<string, () => void>();

  constructor(
    private readonly size: number,
    private readonly tasksWithOverlappingOutputs: (name: string) => ReadonlySet<string>,
  ) {}

  take(name: string): Promise<void> {
    return new Promise((resolve) => {
      this.queue.set(name, resolve);
      this.admit();
    });
  }

  release(name: string): void {
    this.holders.delete(name);
    this.admit();
  }

  private admit(): void {
    for (const [name, start] of this.queue) {
      if (this.holders.size >= this.size) return;
      if ([...this.holders].some((holder) => this.tasksWithOverlappingOutputs(holder).has(name))) continue;
      this.queue.delete(name);
      this.holders.add(name);
      start();
    }
  }
}
