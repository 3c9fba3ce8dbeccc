/** Why a unit is to be built. Paths are relative to the repository's root. */
export type Reason = 
/** Every unit was asked for; there is no base; the base could not be had or planned. */
{
    readonly kind: 'all' | 'no-base' | 'unknown-base';
}
/** The base lacks it, or has it under another name or path; it has other dependencies than in the base. */
 | {
    readonly kind: 'added' | 'renamed' | 'edges';
}
/** A file of its own; one that it is built with; one that concerns every unit; one whose reach is not known. */
 | {
    readonly kind: 'source' | 'input' | 'global' | 'unowned';
    readonly path: string;
}
/** It uses an affected unit; it used one that is gone. */
 | {
    readonly kind: 'dependency' | 'removed-dependency';
    readonly unit: string;
};
/** The head units that a change affects, in build order, each with the reason. */
export type Affected = ReadonlyMap<string, Reason>;
/** A clause about the unit. `show` wraps each name from the repository, such as in a code span. */
export declare function describeReason(reason: Reason, show?: (name: string) => string): string;
