import { groupBy } from '../../../../common/collections.js';
import { count } from '../../../../common/wording.js';
import { type Adjacency, reversed } from '../../../../graph/digraph.js';
import {
  ADDED,
  type CrashData,
  type CycleData,
  type EdgeData,
  type PageData,
  type ProjectData,
  type Tone,
  type UnitData,
  WEAK,
} from '../../data.js';

/** One project's data, with the look-ups that the page needs. A unit's id is its index in `data.units`. */
export class Project {
  readonly data: ProjectData;
  /** Both lists include weak edges. */
  readonly dependencies: Adjacency;
  readonly dependents: Adjacency;
  /** A unit's id is found by its own name, or by that of a cycle's member that it builds. */
  readonly ids: ReadonlyMap<string, number>;
  /** These are the cycles that the head has, so resolved ones are left out. */
  readonly cycles: readonly CycleData[];
  readonly cycleByUnit = new Map<number | undefined, CycleData>();
  private readonly crashesByCycle: ReadonlyMap<CycleData | undefined, readonly CrashData[]>;

  constructor(
    readonly page: PageData,
    readonly index: number,
  ) {
    this.data = page.projects[index] as ProjectData;
    const { units, memberUnits, cycles, crashes } = this.data;
    this.dependencies = units.map(({ edges }) => edges.map(([to]) => to));
    this.dependents = reversed(this.dependencies);
    this.ids = new Map([...memberUnits, ...units.map(({ name }, id) => [name, id] as const)]);
    this.cycles = cycles.filter(({ kind }) => kind !== 'resolved');
    // A unit that builds members of several cycles gets the first of those cycles.
    for (const cycle of this.cycles.toReversed()) {
      for (const member of cycle.members) this.cycleByUnit.set(this.ids.get(member), cycle);
    }
    this.crashesByCycle = groupBy(crashes, ({ module }) => this.findCycle(module));
  }

  get title(): string {
    return this.data.title;
  }

  /** This is true when the change added or removed a unit or an edge, or made a cycle. */
  get hasGraphChange(): boolean {
    const { change, units, cycles } = this.data;
    if (!change) return false;
    const lists = [change.addedEdges, change.removedEdges, change.removed];
    return (
      lists.some((list) => list.length > 0) ||
      units.some(({ added }) => added) ||
      cycles.some(({ causes }) => causes.length > 0)
    );
  }

  unit(id: number): UnitData {
    return this.data.units[id] as UnitData;
  }

  findUnit(name: string): UnitData | undefined {
    const id = this.ids.get(name);
    return id === undefined ? undefined : this.unit(id);
  }

  findCycle(name: string): CycleData | undefined {
    const id = this.ids.get(name);
    return id === undefined ? undefined : this.cycleByUnit.get(id);
  }

  listCrashes(cycle: CycleData): readonly CrashData[] {
    return this.crashesByCycle.get(cycle) ?? [];
  }

  listEdgesFrom(id: number): EdgeData[] {
    const unit = this.unit(id);
    return unit.edges.map(([to, line, flags, path]) => ({
      from: unit.name,
      to: this.unit(to).name,
      path: path ?? unit.path ?? unit.name,
      line,
      added: (flags & ADDED) !== 0,
      weak: (flags & WEAK) !== 0,
    }));
  }

  /** New cycles come first, then those with early reads, then the largest. */
  rankCycles(): CycleData[] {
    const hasCrash = (cycle: CycleData): number => Number(this.crashesByCycle.has(cycle));
    return this.cycles.toSorted(
      (left, right) =>
        Number(isRegression(right)) - Number(isRegression(left)) ||
        hasCrash(right) - hasCrash(left) ||
        right.members.length - left.members.length,
    );
  }

  /** Returns the colour for the most notable thing about a unit. */
  getTone(id: number): Tone {
    const cycle = this.cycleByUnit.get(id);
    if (cycle) return isRegression(cycle) ? 'bad' : 'warn';
    const { added, affected } = this.unit(id);
    if (added) return 'good';
    return affected === undefined ? 'plain' : 'info';
  }

  countUnits(amount: number): string {
    return count(amount, this.data.words.unit);
  }

  countEdges(amount: number): string {
    return count(amount, this.data.words.edge, this.data.words.edges);
  }
}

/** Returns true for a new or grown cycle, unless it is waived or its ecosystem treats it as ordinary. */
export function isRegression({ kind, waivedFor, whyLegal }: CycleData): boolean {
  return (kind === 'new' || kind === 'grown') && !waivedFor && whyLegal === undefined;
}
