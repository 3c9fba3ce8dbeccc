export const GATES = ['new-cycle', 'any-cycle', 'depth-increase', 'problem'] as const;
export type Gate = (typeof GATES)[number];
