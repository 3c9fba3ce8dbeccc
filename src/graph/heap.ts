/** A binary heap that returns the smallest item first. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly compare: (left: Item, right: Item) => number) {}

  get size(): number {
    return this.items.length;
  }

  push(item: Item): void {
    const { items } = this;
    let index = items.length;
    while (index > 0 && this.compare(item, items[(index - 1) >> 1] as Item) < 0) {
      items[index] = items[(index - 1) >> 1] as Item;
      index = (index - 1) >> 1;
    }
    items[index] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const smallest = items[0];
    const last = items.pop() as Item;
    if (items.length === 0) return smallest;
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1] as Item, items[child] as Item) < 0)
        child++;
      if (this.compare(last, items[child] as Item) <= 0) break;
      items[index] = items[child] as Item;
      index = child;
    }
    items[index] = last;
    return smallest;
  }
}
