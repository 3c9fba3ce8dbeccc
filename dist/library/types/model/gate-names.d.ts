export declare const GATES: readonly ['new-cycle', 'any-cycle', 'depth-increase', 'problem'];
export type Gate = (typeof GATES)[number];
