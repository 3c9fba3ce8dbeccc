export const GATES = [
  'new-cycle',
  'any-cycle',
  'depth-increase',
  'problem',
  'new-crash',
  'new-fragile',
] as const;
export type Gate = (typeof GATES)[number];
