import { addTo } from '../../../common/collections.js';
import type { Definition } from './names.js';
import type { Requirement, RequirementLookup } from './requirements.js';

/** The packages that the walk has finished. A metapackage is finished as soon as each of its requirements has a finished option. */
export class FinishedPackages {
  private readonly finished = new Set<Definition>();
  private readonly unmet = new Map<Definition, Set<Requirement>>();
  private readonly waitingFor = new Map<
    Definition,
    { metapackage: Definition; requirement: Requirement }[]
  >();

  constructor(metapackages: readonly Definition[], getRequirements: RequirementLookup) {
    for (const metapackage of metapackages) {
      const requirements = getRequirements(metapackage).filter(({ options }) => options.length > 0);
      this.unmet.set(metapackage, new Set(requirements));
      for (const requirement of requirements) {
        for (const { target } of requirement.options)
          addTo(this.waitingFor, target, { metapackage, requirement });
      }
    }
    for (const [metapackage, requirements] of this.unmet) if (requirements.size === 0) this.add(metapackage);
  }

  has(definition: Definition): boolean {
    return this.finished.has(definition);
  }

  add(definition: Definition): void {
    const pending = [definition];
    for (const done of pending) {
      this.finished.add(done);
      for (const { metapackage, requirement } of this.waitingFor.get(done) ?? []) {
        const requirements = this.unmet.get(metapackage) as Set<Requirement>;
        if (requirements.delete(requirement) && requirements.size === 0) pending.push(metapackage);
      }
    }
  }
}
