import type * as t from '@babel/types';
import type { LoadStep, ModuleBinding, ReadStep, SourceLine } from '../../../../model/load-order.js';
import type { ParsedModule, Scope, Use, Value, Variable } from './values.js';

/** The other modules of the project. */
export interface ModuleSource {
  /** Parses on first use. Returns `undefined` for a file that cannot be parsed. */
  parse(name: string): ParsedModule | undefined;
  readText(name: string): string;
  areInSameCycle(left: string, right: string): boolean;
}

/** Where a name is read, and how it is spelled there. */
export interface Reference extends SourceLine {
  readonly name: string;
  readonly offset: number;
  readonly isExpected?: boolean;
}

export function createReference(name: string, node: t.Node, { file }: Scope): Reference {
  return { name, path: file.path, line: getLine(node), offset: node.start ?? 0 };
}

export function getLine(node: t.Node): number {
  return node.loc?.start.line ?? 1;
}

/**
 * One walk through a module's top level, and through the functions that it calls. It records the steps that
 * happen if every name is ready. The simulation then decides, for each order of loading, whether they are.
 */
export abstract class Run {
  readonly steps: LoadStep[] = [];
  /** The functions being called, outermost first. */
  readonly callStack: t.Node[] = [];
  /** The top-level call that led into the current function. */
  calledFrom: SourceLine | undefined;
  /** This is false in code that may not run. Nothing that is read there is recorded. */
  isCertain = true;
  /** How many more calls may be followed. This bounds the time for code that calls a great deal. */
  callsLeft = 5000;
  /** The module has an `await` in a branch that may not run. */
  mayAwait = false;
  /** The number of steps before `exports` was first handed to code that we do not follow. */
  exportsEscapeIndex: number | undefined;

  constructor(
    readonly module: ParsedModule,
    readonly modules: ModuleSource,
  ) {}

  abstract evaluate(node: t.Node | null | undefined, scope: Scope, use?: Use): Value;
  abstract execute(node: t.Node | null | undefined, scope: Scope): void;
  /** Initialises the variables of a parameter or a declaration. */
  abstract bindPattern(pattern: t.Node | null, value: Value, scope: Scope): void;
  /** Returns a variable's value. It evaluates a top-level declaration that no run has reached yet. */
  abstract getValue(variable: Variable): Value;

  /** Walks code that may not run. If that code can leave the function, what follows may not run either. */
  walkUncertain(scope: Scope, walk: () => void): void {
    const wasCertain = this.isCertain;
    this.isCertain = false;
    walk();
    this.isCertain = wasCertain && !scope.call.mayHaveLeft && !scope.call.jumps?.length;
  }

  /** Walks code under a condition. `undefined` means that the condition is not known. */
  walkIf(condition: boolean | undefined, scope: Scope, walk: () => unknown): Value {
    if (condition === undefined) this.walkUncertain(scope, walk);
    return condition ? (walk() as Value) : undefined;
  }

  addImport(module: string, node: t.Node, scope: Scope): void {
    const line = scope.file === this.module.file ? getLine(node) : (this.calledFrom?.line ?? 1);
    const step = { kind: 'import', module, line } as const;
    this.steps.push(this.isCertain ? step : { kind: 'optional', steps: [step] });
  }

  addBind(name: string, node: t.Node): void {
    this.steps.push({ kind: 'bind', name, line: getLine(node) });
  }

  addRead({ module, binding }: ModuleBinding, reference: Reference, error: string | undefined): void {
    if (this.isCertain) this.steps.push(this.createRead({ module, binding }, reference, error));
  }

  /** Returns a name that is bound only if all of `requires` are bound by now. */
  bindTemporary(requires: readonly ModuleBinding[], { path, line, offset }: Reference): ModuleBinding {
    const binding = `${path}:${offset}`;
    this.steps.push({ kind: 'bind', name: binding, line, requires });
    return { module: this.module.file.name, binding };
  }

  /** Reads what is `undefined` until all of `requires` are bound. An early `var` is reported only if it throws. */
  readMaybeUndefined(
    requires: readonly ModuleBinding[],
    value: Value,
    { reference, use, isVar = false }: { reference: Reference; use: Use; isVar?: boolean },
  ): Value {
    if (requires.length === 0) return value;
    if (use === 'test') return undefined;
    if (use === 'object' || !isVar) {
      for (const required of requires)
        this.addRead(required, reference, use === 'object' ? 'TypeError' : undefined);
    }
    if (use === 'object') return value;
    const check = this.createRead(this.bindTemporary(requires, reference), reference, 'TypeError');
    return { kind: 'maybe-undefined', value, check };
  }

  /** Records that the value is used as an object, and returns what it is if that does not throw. */
  useAsObject(value: Value): Value {
    if (value?.kind !== 'maybe-undefined') return value;
    if (this.isCertain) this.steps.push(value.check);
    return this.useAsObject(value.value);
  }

  private createRead(
    target: ModuleBinding,
    { name, path, line, isExpected }: Reference,
    error?: string,
  ): ReadStep {
    const { module, binding } = target;
    return {
      kind: 'read',
      module,
      binding,
      name,
      path,
      line,
      error,
      isExpected: isExpected && !error,
      calledFrom: this.calledFrom,
    };
  }
}
