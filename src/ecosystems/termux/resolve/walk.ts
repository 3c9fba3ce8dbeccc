import { compareText } from '../../../common/order.js';
import type { Mention } from '../tree/dependency-list.js';
import type { PackageEdge } from './edge.js';
import { Finished } from './finished.js';
import type { Definition } from './names.js';
import type { Need, NeedsOf, Option } from './requirements.js';

/** A unit's or metapackage's dependencies, with alternatives chosen and metapackages replaced. */
export interface Resolved {
  readonly owner: Definition;
  readonly targets: ReadonlySet<Definition>;
  readonly edges: readonly PackageEdge[];
  /** Those that were replaced on the way. */
  readonly metapackages: ReadonlySet<Definition>;
}

/** How the owner comes to have a need. */
interface Route {
  /** The owner's own mention of a metapackage that leads to it. */
  readonly origin?: Mention;
  readonly through: PackageEdge['through'];
}

/** The depth-first walk. It cannot be the planner's, because its edges depend on how far it has come. */
export class Walk {
  private readonly finished: Finished;

  constructor(
    metapackages: readonly Definition[],
    private readonly needsOf: NeedsOf,
  ) {
    this.finished = new Finished(metapackages, needsOf);
  }

  /** The units that the starts reach, dependencies first. An edge that closes a cycle is passed over. */
  postOrder(starts: Iterable<Definition>): Resolved[] {
    const order: Resolved[] = [];
    const entered = new Set<Definition>();
    const path: { unit?: Resolved; waiting: Definition[] }[] = [{ waiting: lastNameFirst(starts) }];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const next = top.waiting.pop();
      if (!next) {
        path.pop();
        if (!top.unit) continue;
        order.push(top.unit);
        this.finished.add(top.unit.owner);
      } else if (!entered.has(next)) {
        entered.add(next);
        const unit = this.resolve(next);
        path.push({
          unit,
          waiting: lastNameFirst([...unit.targets].filter((target) => !entered.has(target))),
        });
      }
    }
    return order;
  }

  /** Chooses by what is finished at this moment. */
  resolve(owner: Definition): Resolved {
    const targets = new Set<Definition>();
    const edges: PackageEdge[] = [];
    const metapackages = new Set<Definition>();
    const pending: [Definition, Route][] = [[owner, { through: 'plain' }]];
    for (const [holder, route] of pending) {
      for (const need of this.needsOf(holder)) {
        const option = this.choose(need, owner);
        if (!option) continue;
        const { target, mention } = option;
        const through = need.options.length > 1 ? 'alternative' : route.through;
        if (target.isUnit) {
          targets.add(target);
          // Either line may be the one that a change touched.
          for (const { path, line } of route.origin ? [route.origin, mention] : [mention]) {
            edges.push({ to: target.name, kind: 'load', path, span: { line }, through });
          }
        } else if (!metapackages.has(target)) {
          metapackages.add(target);
          const origin = route.origin ?? mention;
          pending.push([target, { origin, through: through === 'plain' ? 'metapackage' : through }]);
        }
      }
    }
    return { owner, targets, edges, metapackages };
  }

  private choose({ item, options }: Need, owner: Definition): Option | undefined {
    if (item.length === 1) return options[0];
    if (this.leadsTo(options, owner)) return undefined;
    // A metapackage that stands for nothing was never built, so it is no reason to pass over an earlier option.
    const isBuilt = ({ target }: Option): boolean =>
      this.finished.has(target) && (target.isUnit || this.needsOf(target).length > 0);
    return options.find(isBuilt) ?? options[0];
  }

  /** Whether one of the options is `owner`, or stands for it. */
  private leadsTo(options: readonly Option[], owner: Definition): boolean {
    const reached = new Set(options.map(({ target }) => target));
    for (const definition of reached) {
      for (const need of definition.isUnit ? [] : this.needsOf(definition)) {
        for (const { target } of need.options) reached.add(target);
      }
    }
    return reached.has(owner);
  }
}

function lastNameFirst(definitions: Iterable<Definition>): Definition[] {
  return [...definitions].sort((left, right) => compareText(right.name, left.name));
}
