// Defines what the interpreter knows of values and variables. It never runs the code: most values are unknown.
import type * as t from '@babel/types';
import type { ModuleBinding, ReadStep } from '../../../../model/load-order.js';
import type { SourceFile } from '../source-file.js';

export interface FunctionValue {
  readonly kind: 'function';
  readonly node: t.Function;
  readonly scope: Scope;
  /** For a method: the class that `super` starts from. */
  readonly owner?: ClassValue;
}

export interface ClassValue {
  readonly kind: 'class';
  readonly node: t.Class;
  readonly scope: Scope;
  readonly parent: Value;
  /** The static fields. */
  readonly properties: Map<string, Value>;
}

/** An object literal, or an instance of a class. */
export interface ObjectValue {
  readonly kind: 'object';
  readonly file: SourceFile;
  readonly properties: Map<string, Value>;
  readonly instanceOf?: ClassValue;
  /** It was made with no other properties than these. */
  isComplete: boolean;
}

/** The result of a read that yields `undefined` when it comes too early. Using it as an object then throws. */
export interface MaybeUndefined {
  readonly kind: 'maybe-undefined';
  readonly value: Value;
  /** This fails exactly when the first read came too early. */
  readonly check: ReadStep;
}

/** The result of `require`, for a module that assigns `module.exports`. */
export interface RequiredValue {
  readonly kind: 'required';
  readonly module: ParsedModule;
  /** A name that is bound only if `require` returned after that assignment. */
  readonly isCurrent: ModuleBinding;
}

/** `undefined` stands for a value that is not known. */
export type Value =
  | undefined
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'array'; readonly elements: readonly Value[] }
  | { readonly kind: 'namespace'; readonly module: ParsedModule }
  | FunctionValue
  | ClassValue
  | ObjectValue
  | MaybeUndefined
  | RequiredValue;

/** `undefined` stands for a list of unknown length. */
export type Arguments = readonly Value[] | undefined;

/**
 * What the code does with an expression, which decides what happens if it is `undefined`.
 *
 * - `object`: calls it, extends it or reads a member, and so throws.
 * - `value`: keeps it or passes it on.
 * - `test`: checks it, and so expects that it may be missing.
 */
export type Use = 'object' | 'value' | 'test';

export interface Variable {
  readonly name: string;
  readonly kind: 'const' | 'let' | 'var' | 'class' | 'function' | 'import';
  value: Value;
  /** Its value changes, so none can be relied on. */
  isReassigned?: boolean;
  /** Set at the top level of a module, where it can be read too early. */
  readonly module?: ParsedModule;
  /** The top-level declaration that has yet to be evaluated for `value`. */
  pending?: t.Node | undefined;
  /** TypeScript compiles `export const x` to `exports.x`, with no variable. */
  isExportsProperty?: boolean;
  /** For an import: the module, unless it is external, and the name there. `*` is the whole module. */
  readonly source?: { readonly module: string | undefined; readonly name: string };
}

/** A call in progress, or the top level of a module. */
export interface Call {
  readonly thisValue: Value;
  readonly owner?: ClassValue | undefined;
  /** The function's body, outside which its variables cannot be assigned. */
  readonly body?: t.Node;
  result?: Value;
  /** A `return` or an `await` was passed, so the rest may not run now. */
  mayHaveLeft?: boolean;
  /** The `break` and `continue` statements that were passed, and whose target has not ended yet. */
  jumps?: (t.BreakStatement | t.ContinueStatement)[] | undefined;
}

export interface Scope {
  readonly file: SourceFile;
  readonly parent: Scope | undefined;
  readonly variables: Map<string, Variable>;
  readonly call: Call;
}

export interface ParsedModule {
  readonly file: SourceFile;
  readonly program: t.Program;
  readonly scope: Scope;
  /** By exported name. A re-export is a variable of the kind `import`. */
  readonly exports: Map<string, Variable>;
  /** The targets of `export *`. */
  readonly stars: string[];
  /** `commonjs` is written by hand, and `compiled` is ES syntax that TypeScript turns into CommonJS. */
  readonly format: 'esm' | 'commonjs' | 'compiled';
}

export function constant(value: unknown): Value {
  return { kind: 'constant', value };
}

/** Returns `undefined` when it is not known whether the value is truthy. */
export function isTruthy(value: Value): boolean | undefined {
  if (value === undefined || value.kind === 'maybe-undefined') return undefined;
  return value.kind === 'constant' ? Boolean(value.value) : true;
}

export function isNullish(value: Value): boolean | undefined {
  if (isTruthy(value) === undefined) return undefined;
  return value?.kind === 'constant' && (value.value === undefined || value.value === null);
}
