// Simulates how a runtime loads modules, to see which names are read before they are initialised.
import type { LoadStep, ModuleBinding, ReadStep, SourceLine } from '../../model/load-order.js';
import {
  type ChainLink,
  type Frame,
  type Instance,
  isBlocked,
  isModuleFrame,
  traceChain,
} from './instance.js';
import type { IndexedModule, ModuleGroup, ModuleTable } from './module-table.js';

export interface EarlyRead {
  readonly step: ReadStep;
  /** The module that was running. */
  readonly module: string;
  readonly declaration: SourceLine;
  /** The imports from the entry to that module. */
  readonly chain: readonly ChainLink[];
}

/** Which of several modules that are at an `await` goes on first. */
export type ResumeOrder = 'oldest' | 'newest';

/** Starting a module is as much work as this many other steps. */
const STEPS_PER_START = 15;

/** One run of a program, in which one module is loaded first. */
export class Simulation {
  /** The first early read of each module. If one throws, it is the last. */
  readonly earlyReads: EarlyRead[] = [];
  /** Some module copied names from an unfinished one, or caught an early read, so it may lack names for good. */
  mayLackNames = false;
  /** Several modules were at an `await` at once, so the result may depend on timing. */
  hasRace = false;
  /** This measures the work done so far. */
  stepCount = 0;
  private readonly instances = new Map<string, Instance>();
  private readonly firstStarted = new Map<ModuleGroup | undefined, Instance>();
  private readonly stack: Frame[] = [];
  private readonly paused: Frame[] = [];
  private time = 0;
  private hasThrown = false;
  private hasRejected = false;

  /** The `skipped` modules are not run, because they load whole whatever came before. */
  constructor(
    private readonly table: ModuleTable,
    private readonly skipped: ReadonlySet<string>,
    private readonly resumeOrder: ResumeOrder,
    private readonly maxSteps: number = Number.POSITIVE_INFINITY,
  ) {}

  /** The run ran out of steps, so its results mean nothing. */
  get isCutShort(): boolean {
    return this.stepCount > this.maxSteps;
  }

  private get hasEnded(): boolean {
    return this.hasThrown || this.isCutShort;
  }

  run(entry: string): this {
    while (!this.hasEnded && this.startNext(entry, undefined, 0)) this.runStack();
    while (!this.hasEnded && !this.hasRejected && this.paused.length > 0) this.resumeNext();
    return this;
  }

  /** Returns whether loading this module next would change nothing, because it has started or the program has ended. */
  isSettled(name: string): boolean {
    return this.hasThrown || this.instances.has(name);
  }

  private runStack(): void {
    while (this.stack.length > 0 && !this.hasEnded) {
      this.stepCount++;
      const frame = this.stack.at(-1) as Frame;
      const step = frame.steps[frame.index];
      if (step?.kind !== 'import' && isModuleFrame(frame) && isBlocked(frame.instance)) this.pause(frame);
      else if (step) this.runStep(frame, step);
      else {
        this.stack.pop();
        if (isModuleFrame(frame)) frame.instance.status = 'finished';
        const otherwise = frame.tryStep?.otherwise;
        if (otherwise) this.stack.push({ ...frame, steps: otherwise, tryStep: undefined, index: 0 });
      }
    }
  }

  private runStep(frame: Frame, step: LoadStep): void {
    const { instance, isOptional } = frame;
    // An import step is repeated until the module's parents, and then the module itself, have started.
    if (
      step.kind === 'import' &&
      !this.isSurelyBound(step.unlessBound) &&
      this.startNext(step.module, frame, step.line)
    )
      return;
    frame.index++;
    this.time++;
    switch (step.kind) {
      case 'import':
        if (this.paused.length > 0) this.waitIfPaused(instance, step.module);
        break;
      case 'bind':
        if (step.requires?.some((required) => this.isEarly(required))) break;
        if (!instance.bound.has(step.name)) instance.bound.set(step.name, this.time);
        break;
      case 'copy':
        instance.copies.push({ step, time: this.time, isOptional });
        if (this.instances.get(step.module)?.status === 'running') this.mayLackNames = true;
        break;
      case 'read':
        if (!isOptional) this.read(instance, step);
        break;
      case 'try':
        this.stack.push({ instance, steps: step.body, isOptional, tryStep: step, index: 0 });
        break;
      case 'optional':
        this.stack.push({ instance, steps: step.steps, isOptional: true, index: 0 });
        break;
      case 'await':
        this.pause(frame);
    }
  }

  /** Starts the outermost parent that has not started, or else the module. Returns false if all have. */
  private startNext(name: string, importer: Frame | undefined, line: number): boolean {
    if (!this.needsStart(name)) return false;
    const parent = this.table.get(name)?.parents?.find((candidate) => this.needsStart(candidate));
    const module = this.table.get(parent ?? name) as IndexedModule;
    const isOptional = importer?.isOptional ?? false;
    const instance: Instance = {
      module,
      importer: importer && { instance: importer.instance, line },
      isOptional,
      bound: new Map(),
      copies: [],
      waitsFor: [],
      status: 'running',
      hasEarlyRead: false,
    };
    this.stepCount += STEPS_PER_START;
    this.instances.set(module.name, instance);
    const group = this.table.getGroup(module.name);
    if (!this.firstStarted.has(group)) this.firstStarted.set(group, instance);
    this.stack.push({ instance, steps: module.steps, isOptional, index: 0 });
    return true;
  }

  private needsStart(name: string): boolean {
    return !this.instances.has(name) && !this.skipped.has(name) && this.table.get(name) !== undefined;
  }

  private read(instance: Instance, step: ReadStep): void {
    const declaration = this.findMissedDeclaration(step);
    if (!declaration) return;
    if (step.error !== undefined && this.catchError(step.error)) return;
    if (step.error !== undefined) this.fail(instance);
    else if (instance.hasEarlyRead) return;
    instance.hasEarlyRead = !step.isExpected;
    const chain = traceChain(instance);
    this.stepCount += chain.length;
    this.earlyReads.push({ step, module: instance.module.name, declaration, chain });
  }

  /** Returns the line that would have bound the name, or `undefined` if the read succeeds. */
  private findMissedDeclaration({ module, binding, submodule, onlyAfter }: ReadStep): SourceLine | undefined {
    if (this.wasBound(module, binding, this.time)) return undefined;
    if (onlyAfter !== undefined && !this.wasBound(module, onlyAfter, this.time)) return undefined;
    if (submodule !== undefined) {
      const instance = this.instances.get(submodule);
      if (instance?.status === 'finished' || this.skipped.has(submodule)) return undefined;
      if (instance) return { path: instance.module.path, line: 1 };
    }
    return this.table.findDeclaration(module, binding);
  }

  /** A module with an `await` fails through a promise, so the modules that do not wait for it still run. */
  private fail(instance: Instance): void {
    // An error that is thrown directly is seen before a rejection.
    if (this.hasRejected && !instance.module.hasAwait) this.earlyReads.pop();
    if (!instance.module.hasAwait) {
      this.hasThrown = true;
      return;
    }
    this.hasRejected = true;
    this.pause(this.stack.at(-1) as Frame);
  }

  private isSurelyBound(name: ModuleBinding | undefined): boolean {
    if (!name || this.instances.get(name.module)?.isOptional) return false;
    return this.wasBound(name.module, name.binding, this.time + 1);
  }

  private isEarly({ module, binding }: ModuleBinding): boolean {
    return (
      !this.wasBound(module, binding, this.time) && this.table.findDeclaration(module, binding) !== undefined
    );
  }

  private wasBound(module: string, name: string, time: number): boolean {
    const instance = this.instances.get(module);
    if (!instance) return this.skipped.has(module) && this.table.findDeclaration(module, name) !== undefined;
    if (instance.isOptional) return this.table.findDeclaration(module, name) !== undefined;
    if ((instance.bound.get(name) ?? time) < time) return true;
    return instance.copies.some((copy) => {
      if (copy.time >= time || copy.step.accepts?.(name) === false) return false;
      if (copy.isOptional) return this.table.findDeclaration(copy.step.module, name) !== undefined;
      return this.wasBound(copy.step.module, name, copy.time);
    });
  }

  /** Unwinds the stack to the nearest handler of this error. Returns false if there is none. */
  private catchError(error: string): boolean {
    for (let depth = this.stack.length - 1; depth >= 0; depth--) {
      const { instance, tryStep, isOptional } = this.stack[depth] as Frame;
      const handler = tryStep?.handlers.find(({ catches }) => catches.includes(error));
      if (!handler) continue;
      this.mayLackNames = true;
      for (const failed of this.stack.splice(depth)) {
        if (isModuleFrame(failed)) this.instances.delete(failed.instance.module.name);
      }
      this.stack.push({ instance, steps: handler.steps, isOptional, index: 0 });
      return true;
    }
    return false;
  }

  private pause(frame: Frame): void {
    this.stack.pop();
    frame.instance.status = 'paused';
    this.paused.push(frame);
  }

  /** As in ECMAScript, a module outside a cycle waits for the member at which that cycle was entered. */
  private waitIfPaused(importer: Instance, name: string): void {
    const group = this.table.getGroup(name);
    const isSameCycle = group === this.table.getGroup(importer.module.name);
    const target = isSameCycle ? this.instances.get(name) : this.firstStarted.get(group);
    if (target?.status === 'paused') importer.waitsFor.push(target);
  }

  /** Modules whose imports have all finished run before any `await` ends. */
  private resumeNext(): void {
    this.stepCount += this.paused.length;
    const runnable = this.paused.filter(({ instance }) => !isBlocked(instance));
    let frame = runnable.find(({ steps, index }) => steps[index - 1]?.kind !== 'await');
    if (!frame) {
      this.hasRace ||= runnable.length > 1;
      frame = runnable.at(this.resumeOrder === 'oldest' ? 0 : -1) as Frame;
    }
    this.paused.splice(this.paused.indexOf(frame), 1);
    this.stack.push(frame);
    this.runStack();
  }
}
