import { addTo, getOrCreate, indexBy } from '../../../common/collections.js';
import type { Edge, Unit } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { ImportEdge } from '../modules/edge.js';
import type { ResolutionContext } from '../modules/resolution-context.js';

export interface Cycle {
  readonly members: readonly string[];
}

/** What the plan knows of a project, indexed for the simulation. Nothing here needs Babel. */
export class PlannedModules {
  readonly units: ReadonlyMap<string, Unit>;
  readonly unitsByPath: ReadonlyMap<string, Unit>;
  private readonly cycleByMember = new Map<string, Cycle>();
  private readonly importers = new Map<string, string[]>();
  private readonly texts = new Map<string, string>();

  constructor(
    readonly context: ProjectContext,
    readonly resolution: ResolutionContext,
    units: readonly Unit[],
    readonly cycles: readonly Cycle[],
  ) {
    this.units = indexBy(units, (unit) => unit.name);
    this.unitsByPath = indexBy(units, (unit) => unit.path);
    for (const cycle of cycles) for (const member of cycle.members) this.cycleByMember.set(member, cycle);
  }

  getCycle(name: string): Cycle | undefined {
    return this.cycleByMember.get(name);
  }

  listMembers(): string[] {
    return [...this.cycleByMember.keys()];
  }

  readText(name: string): string {
    return getOrCreate(this.texts, name, () => {
      const unit = this.units.get(name);
      return (unit && this.context.snapshot.read(unit.path)) ?? '';
    });
  }

  /** Returns these modules and all that load them. */
  findImporters(starts: Iterable<string>): Set<string> {
    if (this.importers.size === 0) {
      for (const { name, edges } of this.units.values()) {
        for (const { kind, to } of edges) if (kind === 'load') addTo(this.importers, to, name);
      }
    }
    const found = new Set(starts);
    for (const name of found) for (const importer of this.importers.get(name) ?? []) found.add(importer);
    return found;
  }

  /** Returns these modules and all that they load, through the edges that `follows` accepts. */
  findLoaded(starts: Iterable<string>, follows: (edge: Edge) => boolean = () => true): Set<string> {
    const found = new Set(starts);
    for (const name of found) {
      for (const edge of this.units.get(name)?.edges ?? []) {
        if (edge.kind === 'load' && follows(edge)) found.add(edge.to);
      }
    }
    return found;
  }
}

/** Returns the edges that load a module, in the order of the text. */
export function listLoadEdges({ edges }: Unit): Edge[] {
  return edges
    .filter(({ kind }) => kind === 'load')
    .sort((left, right) => (left.span.start ?? 0) - (right.span.start ?? 0));
}

export function getCause(edge: Edge): ImportEdge['cause'] {
  return (edge as ImportEdge).cause;
}

export function isStaticImport(edge: Edge): boolean {
  return getCause(edge) !== 'require' && getCause(edge) !== 'dynamic';
}
