export declare const GATES: readonly ['new-cycle', 'any-cycle', 'depth-increase', 'problem', 'new-crash', 'new-fragile'];
export type Gate = (typeof GATES)[number];
