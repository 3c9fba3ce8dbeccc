import { addTo } from '../../../common/collections.js';
import type { Definition } from './names.js';
import type { Need, NeedsOf } from './requirements.js';

/** What the walk has finished. A metapackage is finished as soon as each of its needs has a finished option. */
export class Finished {
  private readonly finished = new Set<Definition>();
  private readonly unmet = new Map<Definition, Set<Need>>();
  private readonly waitingFor = new Map<Definition, { metapackage: Definition; need: Need }[]>();

  constructor(metapackages: readonly Definition[], needsOf: NeedsOf) {
    for (const metapackage of metapackages) {
      const needs = needsOf(metapackage).filter(({ options }) => options.length > 0);
      this.unmet.set(metapackage, new Set(needs));
      for (const need of needs) {
        for (const { target } of need.options) addTo(this.waitingFor, target, { metapackage, need });
      }
    }
    for (const [metapackage, needs] of this.unmet) if (needs.size === 0) this.add(metapackage);
  }

  has(definition: Definition): boolean {
    return this.finished.has(definition);
  }

  add(definition: Definition): void {
    const pending = [definition];
    for (const done of pending) {
      this.finished.add(done);
      for (const { metapackage, need } of this.waitingFor.get(done) ?? []) {
        const needs = this.unmet.get(metapackage) as Set<Need>;
        if (needs.delete(need) && needs.size === 0) pending.push(metapackage);
      }
    }
  }
}
