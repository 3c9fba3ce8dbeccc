// Defines the state of one module during a run of the simulation.
import type { CopyStep, LoadStep, SourceLine, TryStep } from '../../model/load-order.js';
import type { IndexedModule } from './module-table.js';

/** An import that started a module. `from` and `to` are modules. */
export interface ChainLink extends SourceLine {
  readonly from: string;
  readonly to: string;
}

/** A module that has started. */
export interface Instance {
  readonly module: IndexedModule;
  readonly importer: { readonly instance: Instance; readonly line: number } | undefined;
  /** It was started by a step that may not run, so nothing is known of its names. */
  readonly isOptional: boolean;
  /** The time at which each name was bound. */
  readonly bound: Map<string, number>;
  readonly copies: { readonly step: CopyStep; readonly time: number; readonly isOptional: boolean }[];
  /** The paused modules that must finish before its own code runs. */
  readonly waitsFor: Instance[];
  status: 'running' | 'paused' | 'finished';
  hasEarlyRead: boolean;
}

/** A list of steps in progress. The stack is explicit, because a chain of imports can be thousands long. */
export interface Frame {
  readonly instance: Instance;
  readonly steps: readonly LoadStep[];
  readonly isOptional: boolean;
  /** This is set on the body of a `try`. */
  readonly tryStep?: TryStep;
  index: number;
}

export function isModuleFrame({ instance, steps }: Frame): boolean {
  return steps === instance.module.steps;
}

export function isBlocked({ waitsFor }: Instance): boolean {
  return waitsFor.length > 0 && waitsFor.some(({ status }) => status !== 'finished');
}

/** Every member of a huge cycle can have a crash, so whole chains would take space that grows with its square. */
const MAX_CHAIN_LINKS = 100;

/** Returns the imports that led to a module. Of a very long chain, it returns the end. */
export function traceChain(last: Instance): ChainLink[] {
  const chain: ChainLink[] = [];
  let current = last;
  while (current.importer && chain.length < MAX_CHAIN_LINKS) {
    const { instance, line } = current.importer;
    chain.push({ from: instance.module.name, to: current.module.name, path: instance.module.path, line });
    current = instance;
  }
  return chain.reverse();
}
