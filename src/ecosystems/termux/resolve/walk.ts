import { compareText } from '../../../common/order.js';
import type { Reference } from '../tree/dependency-list.js';
import type { PackageEdge } from './edge.js';
import { FinishedPackages } from './finished.js';
import type { Definition } from './names.js';
import type { Option, Requirement, RequirementLookup } from './requirements.js';

/** A unit's or metapackage's dependencies, with alternatives chosen and metapackages replaced. */
export interface ResolvedPackage {
  readonly owner: Definition;
  readonly targets: ReadonlySet<Definition>;
  readonly edges: readonly PackageEdge[];
  /** The metapackages that were replaced by their dependencies. */
  readonly metapackages: ReadonlySet<Definition>;
}

/** How a requirement was reached from the package that is being resolved. */
interface Route {
  /** The owner's own reference to a metapackage that leads to it. */
  readonly origin?: Reference;
  readonly through: PackageEdge['through'];
}

/** A unit that the walk is inside, and its dependencies that are yet to be visited. The bottom frame has no unit. */
interface Frame {
  readonly unit?: ResolvedPackage;
  readonly waiting: Definition[];
}

/** Orders packages depth first. The planner cannot do this, because an alternative is chosen by what is built so far. */
export class BuildOrderWalk {
  private readonly finished: FinishedPackages;

  constructor(
    metapackages: readonly Definition[],
    private readonly getRequirements: RequirementLookup,
  ) {
    this.finished = new FinishedPackages(metapackages, getRequirements);
  }

  /** Returns the units that `roots` reach, dependencies first. An edge that closes a cycle is skipped. */
  postOrder(roots: Iterable<Definition>): ResolvedPackage[] {
    const order: ResolvedPackage[] = [];
    const entered = new Set<Definition>();
    const stack: Frame[] = [{ waiting: sortForStack(roots) }];
    while (stack.length > 0) {
      const { unit, waiting } = stack.at(-1) as Frame;
      const next = waiting.pop();
      if (!next) {
        stack.pop();
        if (!unit) continue;
        order.push(unit);
        this.finished.add(unit.owner);
      } else if (!entered.has(next)) {
        entered.add(next);
        const resolved = this.resolve(next);
        const unvisited = [...resolved.targets].filter((target) => !entered.has(target));
        stack.push({ unit: resolved, waiting: sortForStack(unvisited) });
      }
    }
    return order;
  }

  /** Chooses alternatives by what is finished at this moment, and replaces metapackages by their dependencies. */
  resolve(owner: Definition): ResolvedPackage {
    const targets = new Set<Definition>();
    const edges: PackageEdge[] = [];
    const metapackages = new Set<Definition>();
    const pending: [Definition, Route][] = [[owner, { through: 'plain' }]];
    for (const [holder, route] of pending) {
      for (const requirement of this.getRequirements(holder)) {
        const option = this.choose(requirement, owner);
        if (!option) continue;
        const { target, reference } = option;
        const through = requirement.options.length > 1 ? 'alternative' : route.through;
        if (target.isUnit) {
          targets.add(target);
          // Either line may be the one that a change touched.
          const references = route.origin ? [route.origin, reference] : [reference];
          for (const { path, line } of references) {
            edges.push({ to: target.name, kind: 'load', path, span: { line }, through });
          }
        } else if (!metapackages.has(target)) {
          metapackages.add(target);
          const origin = route.origin ?? reference;
          pending.push([target, { origin, through: through === 'plain' ? 'metapackage' : through }]);
        }
      }
    }
    return { owner, targets, edges, metapackages };
  }

  private choose({ dependency, options }: Requirement, owner: Definition): Option | undefined {
    if (dependency.length === 1) return options[0];
    if (this.leadsTo(options, owner)) return undefined;
    // A metapackage that stands for nothing was never built, so it is no reason to skip an earlier option.
    const isBuilt = ({ target }: Option): boolean =>
      this.finished.has(target) && (target.isUnit || this.getRequirements(target).length > 0);
    return options.find(isBuilt) ?? options[0];
  }

  /** Says whether one of the options is `owner`, or stands for it. */
  private leadsTo(options: readonly Option[], owner: Definition): boolean {
    const reached = new Set(options.map(({ target }) => target));
    for (const definition of reached) {
      if (definition.isUnit) continue;
      for (const requirement of this.getRequirements(definition)) {
        for (const { target } of requirement.options) reached.add(target);
      }
    }
    return reached.has(owner);
  }
}

/** Sorts in reverse, so that `pop` takes the names in alphabetical order. */
function sortForStack(definitions: Iterable<Definition>): Definition[] {
  return [...definitions].sort((left, right) => compareText(right.name, left.name));
}
