import type { Value } from './values.js';

/** Holds the variables of one block. An import is evaluated only when its name is first read. */
export class Scope {
  private readonly values = new Map<string, Value>();
  private readonly lazyValues = new Map<string, () => Value>();

  constructor(private readonly outer?: Scope) {}

  declare(name: string, value: Value): void {
    this.values.set(name, value);
  }

  declareLazily(name: string, compute: () => Value): void {
    this.values.set(name, undefined);
    this.lazyValues.set(name, compute);
  }

  assign(name: string, value: Value): void {
    if (this.values.has(name)) this.values.set(name, value);
    else this.outer?.assign(name, value);
  }

  get(name: string): Value {
    if (!this.values.has(name)) return this.outer?.get(name);
    const compute = this.lazyValues.get(name);
    if (compute) {
      this.lazyValues.delete(name);
      this.values.set(name, compute());
    }
    return this.values.get(name);
  }
}
