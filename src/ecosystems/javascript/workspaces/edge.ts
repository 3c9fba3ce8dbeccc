import type { Edge } from '../../../model/graph.js';
import type { DependencyField } from './dependencies.js';

export interface PackageEdge extends Edge {
  readonly field: DependencyField | 'implicitDependencies';
}

const SHARED_CODE = 'Move what both packages need into a third one';

export function suggestRemedy(edge: Edge): string {
  switch ((edge as PackageEdge).field) {
    case 'devDependencies':
      return `A development dependency orders the build too. ${SHARED_CODE}, or move the tests that need it into a package of their own.`;
    case 'implicitDependencies':
      return `${SHARED_CODE}, or remove this entry from "implicitDependencies".`;
    default:
      return `${SHARED_CODE}. If the other package only hosts this one, list it under "peerDependencies" alone.`;
  }
}
