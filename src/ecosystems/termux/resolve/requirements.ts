import { getOrCreate } from '../../../common/collections.js';
import type { Item, Mention } from '../tree/dependency-list.js';
import type { Definition, Names } from './names.js';

export interface Option {
  readonly target: Definition;
  readonly mention: Mention;
}

/** An item with its names looked up. */
export interface Need {
  readonly item: Item;
  /** Those that exist, in written order. */
  readonly options: readonly Option[];
}

export type NeedsOf = (owner: Definition) => readonly Need[];

/** An item that names its owner, or a name that stands for it, is met already and is left out. */
export function needsFinder({ defined }: Names): NeedsOf {
  const known = new Map<Definition, Need[]>();
  const find = (owner: Definition): Need[] => {
    const needs: Need[] = [];
    for (const item of owner.items) {
      const options: Option[] = [];
      for (const mention of item) {
        const target = defined.get(mention.name);
        if (target) options.push({ target, mention });
      }
      if (!options.some(({ target }) => target === owner)) needs.push({ item, options });
    }
    return needs;
  };
  return (owner: Definition): Need[] => getOrCreate(known, owner, () => find(owner));
}
