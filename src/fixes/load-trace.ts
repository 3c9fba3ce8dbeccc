// Lists the code that runs, in order, when a program loads.
import { getOrCreate, groupBy } from '../common/collections.js';
import type { Fixer, ImportFix, Load } from '../model/fixes.js';
import type { Start } from './starts.js';

/** The code of one module between two of its loads. */
export interface Segment {
  readonly module: string;
  readonly start: number;
  readonly end: number;
  /** The segment stands for the whole of a module that is no unit. */
  readonly isExternal?: boolean;
}

interface TracedModule {
  readonly name: string;
  readonly isExternal: boolean;
  parents?: readonly TracedModule[];
  steps?: readonly (Segment | TracedModule)[];
  /** The number of the last trace in which it started to load. */
  startedIn: number;
}

export class LoadTracer {
  private readonly modules = new Map<string, TracedModule>();
  private readonly fixesByModule: ReadonlyMap<string, readonly ImportFix[]>;
  private traceNumber = 0;

  /** The tracer acts as if `fixes` had been applied. */
  constructor(
    readonly fixer: Fixer,
    fixes: readonly ImportFix[] = [],
  ) {
    this.fixesByModule = groupBy(fixes, ({ from }) => from);
  }

  trace(start: Start): Segment[] {
    const segments: Segment[] = [];
    const stack: (Segment | TracedModule)[] = start.map((name) => this.getModule(name, false)).reverse();
    this.traceNumber++;
    while (stack.length > 0) {
      const step = stack.pop() as Segment | TracedModule;
      if (!('startedIn' in step)) segments.push(step);
      else if (step.startedIn !== this.traceNumber) this.enter(step, stack);
    }
    return segments;
  }

  private enter(module: TracedModule, stack: (Segment | TracedModule)[]): void {
    module.parents ??= (this.fixer.listParents?.(module.name) ?? []).map((name) =>
      this.getModule(name, false),
    );
    const parent = module.parents.find(({ startedIn }) => startedIn !== this.traceNumber);
    if (parent) {
      stack.push(module, parent);
      return;
    }
    module.startedIn = this.traceNumber;
    module.steps ??= this.listSteps(module).reverse();
    for (const step of module.steps) stack.push(step);
  }

  private listSteps({ name, isExternal }: TracedModule): (Segment | TracedModule)[] {
    if (isExternal) return [{ module: name, start: 0, end: 0, isExternal }];
    const steps: (Segment | TracedModule)[] = [];
    let start = 0;
    for (const load of this.listLoads(name)) {
      if (load.position > start) steps.push({ module: name, start, end: load.position });
      steps.push(this.getModule(load.module, load.isExternal === true));
      start = load.position;
    }
    return [...steps, { module: name, start, end: Number.POSITIVE_INFINITY }];
  }

  private listLoads(name: string): readonly Load[] {
    const loads = this.fixer.listLoads(name);
    const fixes = this.fixesByModule.get(name);
    if (!fixes) return loads;
    const kept = loads.filter(({ module }) => !fixes.some(({ to }) => to === module));
    return [...kept, ...fixes.flatMap((fix) => fix.loads)].sort(
      (left, right) => left.position - right.position,
    );
  }

  private getModule(name: string, isExternal: boolean): TracedModule {
    return getOrCreate(this.modules, name, () => ({ name, isExternal, startedIn: 0 }));
  }
}
