import type { Edge } from '../../../model/graph.js';

const REMEDIES = {
  alternative:
    'This is one option of an alternative (a | b). Which one is taken depends on what was built earlier, so a change to another package can switch it. Name this option in TERMUX_PKG_ANTI_BUILD_DEPENDS to rule it out.',
  metapackage:
    'This dependency comes through a metapackage. Name only the packages that are needed, or put the metapackage in TERMUX_PKG_ANTI_BUILD_DEPENDS.',
  plain:
    'If it is needed only at run time, name it in TERMUX_PKG_ANTI_BUILD_DEPENDS too. Otherwise move the part that needs it into a package of its own.',
} as const;

export interface PackageEdge extends Edge {
  readonly through: keyof typeof REMEDIES;
}

export function suggestRemedy(edge: Edge): string {
  return REMEDIES[(edge as PackageEdge).through];
}
