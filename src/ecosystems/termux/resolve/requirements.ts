import { getOrCreate } from '../../../common/collections.js';
import type { Dependency, Reference } from '../tree/dependency-list.js';
import type { Definition, Names } from './names.js';

export interface Option {
  readonly target: Definition;
  readonly reference: Reference;
}

/** A dependency with its names looked up. */
export interface Requirement {
  readonly dependency: Dependency;
  /** The options that exist, in written order. */
  readonly options: readonly Option[];
}

export type RequirementLookup = (owner: Definition) => readonly Requirement[];

/** A dependency on the package itself, or on a name that stands for it, is already satisfied and is left out. */
export function createRequirementLookup({ defined }: Names): RequirementLookup {
  const known = new Map<Definition, Requirement[]>();
  const find = (owner: Definition): Requirement[] => {
    const requirements: Requirement[] = [];
    for (const dependency of owner.dependencies) {
      const options: Option[] = [];
      for (const reference of dependency) {
        const target = defined.get(reference.name);
        if (target) options.push({ target, reference });
      }
      if (!options.some(({ target }) => target === owner)) requirements.push({ dependency, options });
    }
    return requirements;
  };
  return (owner: Definition): Requirement[] => getOrCreate(known, owner, () => find(owner));
}
