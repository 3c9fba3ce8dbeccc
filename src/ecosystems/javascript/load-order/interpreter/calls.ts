// Follows a call or a `new` into the function, with what is known of its arguments.
import type * as t from '@babel/types';
import type { SourceLine } from '../../../../model/load-order.js';
import { getPlainKey } from './keys.js';
import type { Run } from './run.js';
import { createScope, declareBlock, hoistVars, listPatternNames } from './scopes.js';
import {
  type Arguments,
  type Call,
  type ClassValue,
  constant,
  type ObjectValue,
  type Scope,
  type Value,
} from './values.js';

const MAX_CALL_DEPTH = 32;

export interface Invocation {
  readonly thisValue?: Value;
  readonly args: Arguments;
  readonly from: SourceLine;
  /** An error in an `async` function reaches the caller only through `await`. */
  readonly isAwaited?: boolean;
}

export function callFunction(run: Run, callee: Value, invocation: Invocation): Value {
  if (callee?.kind !== 'function') return undefined;
  const { node, owner } = callee;
  if (node.generator || (node.async && !invocation.isAwaited)) return undefined;
  const isArrow = node.type === 'ArrowFunctionExpression';
  const outer = callee.scope.call;
  const call: Call = isArrow
    ? { thisValue: outer.thisValue, owner: outer.owner, body: node.body }
    : { thisValue: invocation.thisValue, owner, body: node.body };

  enter(run, node, invocation.from, () => {
    const scope = createScope(callee.scope, call);
    bindParameters(run, node.params, invocation.args, scope);
    const body = scope.file.tree.parseBody(node);
    if (body.type === 'BlockStatement') executeBody(run, body, scope);
    else call.result = run.evaluate(body, scope);
  });
  return call.result;
}

/** Runs statements in a scope that `var` does not leave. */
export function executeBody(
  run: Run,
  block: t.BlockStatement | t.StaticBlock | t.TSModuleBlock,
  outer: Scope,
): void {
  const scope = createScope(outer);
  hoistVars(block, scope);
  declareBlock(block.body, scope);
  for (const statement of block.body) run.execute(statement, scope);
}

/** Walks a function's code, unless the call is uncertain, recursive or over the budget. */
function enter(run: Run, node: t.Node, { path, line }: SourceLine, walk: () => void): void {
  const { callStack } = run;
  if (!run.isCertain || run.callsLeft <= 0) return;
  if (callStack.length >= MAX_CALL_DEPTH || callStack.indexOf(node) !== callStack.lastIndexOf(node)) return;
  run.callsLeft--;
  if (callStack.length === 0) run.calledFrom = { path, line };
  callStack.push(node);
  walk();
  callStack.pop();
  if (callStack.length === 0) run.calledFrom = undefined;
  run.isCertain = true;
}

function bindParameters(run: Run, parameters: readonly t.Node[], args: Arguments, scope: Scope): void {
  // TypeScript's `this` parameter is only a type.
  const real = parameters.filter((node) => node.type !== 'Identifier' || node.name !== 'this');
  for (const name of real.flatMap(listPatternNames)) {
    scope.variables.set(name, { name, kind: 'let', value: undefined });
  }
  for (const [index, parameter] of real.entries()) {
    const isMissing = args !== undefined && index >= args.length;
    run.bindPattern(parameter, isMissing ? constant(undefined) : args?.[index], scope);
  }
}

export function construct(run: Run, callee: Value, invocation: Invocation): Value {
  if (callee?.kind !== 'class') {
    callFunction(run, callee, invocation);
    return undefined;
  }
  const { file } = callee.scope;
  const instance: ObjectValue = {
    kind: 'object',
    file,
    properties: new Map(),
    instanceOf: callee,
    isComplete: false,
  };
  const replacement = runConstructor(run, callee, { ...invocation, thisValue: instance });
  return replacement === undefined ? instance : undefined;
}

function runConstructor(run: Run, owner: Value, invocation: Invocation): Value {
  if (owner?.kind !== 'class') return callFunction(run, owner, invocation);
  const node = owner.node.body.body.find(
    (member): member is t.ClassMethod => member.type === 'ClassMethod' && member.kind === 'constructor',
  );
  if (!node || !owner.node.superClass) runSuperConstructor(run, owner, invocation);
  return node && callFunction(run, { kind: 'function', node, scope: owner.scope, owner }, invocation);
}

/** Does what `super()` does: it runs the parent's constructor, and then the class's own field initialisers. */
export function runSuperConstructor(run: Run, owner: ClassValue, invocation: Invocation): void {
  const { thisValue, from } = invocation;
  runConstructor(run, owner.parent, invocation);
  enter(run, owner.node, from, () => {
    const scope = createScope(owner.scope, { thisValue, owner });
    for (const member of owner.node.body.body) {
      if (isField(member) && !member.static) initialiseField(run, member, scope);
    }
  });
}

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty;

export function isField(member: t.Node): member is Field {
  return member.type.endsWith('Property') && member.type.startsWith('Class');
}

export function initialiseField(run: Run, field: Field, scope: Scope): void {
  const value = run.evaluate(field.value, scope);
  const target = scope.call.thisValue;
  if (target?.kind !== 'object' && target?.kind !== 'class') return;
  const name = 'computed' in field && field.computed ? undefined : getPlainKey(field.key);
  if (name !== undefined) target.properties.set(name, field.decorators?.length ? undefined : value);
}
