/** Why a unit is to be built. Paths are relative to the repository's root. */
export type Reason =
  /** Every unit was asked for; there is no base; the base could not be had or planned. */
  | { readonly kind: 'all' | 'no-base' | 'unknown-base' }
  /** The base lacks it, or has it under another name or path; it has other dependencies than in the base. */
  | { readonly kind: 'added' | 'renamed' | 'edges' }
  /** A file of its own; one that it is built with; one that concerns every unit; one whose reach is not known. */
  | { readonly kind: 'source' | 'input' | 'global' | 'unowned'; readonly path: string }
  /** It uses an affected unit; it used one that is gone. */
  | { readonly kind: 'dependency' | 'removed-dependency'; readonly unit: string };

/** The head units that a change affects, in build order, each with the reason. */
export type Affected = ReadonlyMap<string, Reason>;

/** A clause about the unit. `show` wraps each name from the repository, such as in a code span. */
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
      return 'its dependencies are not those of the base';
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
      return `it used ${show(reason.unit)}, which is gone`;
  }
}
