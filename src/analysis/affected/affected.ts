// Defines the affected set and the reasons for being in it. `find-affected.ts` computes it.
import type { Plan } from '../plan/plan.js';

/** Why a unit is selected. Paths are relative to the repository's root. */
export type Reason =
  /** Every unit was asked for, or there is no base, or the base could not be fetched or planned. */
  | { readonly kind: 'all' | 'no-base' | 'unknown-base' }
  /** The unit is new, or has a new name or path, or has new dependencies although its files are the same. */
  | { readonly kind: 'added' | 'renamed' | 'edges' }
  /** A file changed: one of its own, one that it reads, one that every unit reads, or one that no unit owns. */
  | { readonly kind: 'source' | 'input' | 'global' | 'unowned'; readonly path: string }
  /** It depends on an affected unit, or it depended on a unit that no longer exists. */
  | { readonly kind: 'dependency' | 'removed-dependency'; readonly unit: string };

/** The head's units that a change affects, in build order, each with its reason. */
export type Affected = ReadonlyMap<string, Reason>;

/** Returns the reason as a clause. `show` formats each name from the repository, for example as a code span. */
export function describeReason(reason: Reason, show: (name: string) => string = String): string {
  switch (reason.kind) {
    case 'all':
      return 'every unit is selected';
    case 'no-base':
      return 'there is no base to compare with';
    case 'unknown-base':
      return 'the base is unknown';
    case 'added':
      return 'it is new';
    case 'renamed':
      return 'it was renamed or moved';
    case 'edges':
      return 'its dependencies changed';
    case 'source':
      return `${show(reason.path)} changed`;
    case 'input':
      return `its input ${show(reason.path)} changed`;
    case 'global':
      return `the global input ${show(reason.path)} changed`;
    case 'unowned':
      return `${show(reason.path)} changed, and any unit may use it`;
    case 'dependency':
      return `it depends on ${show(reason.unit)}`;
    case 'removed-dependency':
      return `it used ${show(reason.unit)}, which is no longer a unit`;
  }
}

/** A unit of one particular project. */
export interface UnitReference {
  readonly plan: Plan;
  readonly name: string;
}

/** What the task definitions add to the plans, for the schedule. */
export interface TaskSelection {
  /** With the `task` setting, these plans of tasks are scheduled in place of the plans of units. */
  readonly taskPlans?: readonly { readonly plan: Plan; readonly affected: Affected }[] | undefined;
  /** The order that the tasks need beyond the edges of the plans, such as between two projects. */
  readonly links: readonly { readonly from: UnitReference; readonly to: UnitReference }[];
}
