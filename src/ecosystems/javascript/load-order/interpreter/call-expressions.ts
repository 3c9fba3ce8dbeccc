// Finds out what a call expression calls.
import type * as t from '@babel/types';
import { callFunction, construct, type Invocation, runSuperConstructor } from './calls.js';
import { bindDefinedExports, evaluateRequire, getMemberName, isExportsObject } from './commonjs.js';
import { evaluateKey } from './keys.js';
import { findMethod, readAllMembers, readMember, useAsFunction } from './members.js';

import { createReference, type Run } from './run.js';
import { isGlobal } from './scopes.js';
import { type Arguments, isTruthy, type Scope, type Use, type Value } from './values.js';

type MemberNode = t.MemberExpression | t.OptionalMemberExpression;
type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression;

/** These call their first argument for the first element, and the first four for every element. */
const ARRAY_METHODS = ['forEach', 'map', 'filter', 'flatMap', 'some', 'every', 'find', 'findIndex'];
const VISIT_ALL = new Set(ARRAY_METHODS.slice(0, 4));
const MAX_VISITED_ELEMENTS = 16;

interface Member {
  readonly object: Value;
  readonly name: string | undefined;
  readonly value: Value;
}

export function evaluateMember(run: Run, node: MemberNode, scope: Scope, use: Use): Member {
  if (node.object.type === 'Super') return evaluateSuperMember(run, node, scope);
  const isOptional = node.type === 'OptionalMemberExpression';
  // Reading a member of `exports` does not let it escape.
  const isOwnExports = isExportsObject(node.object, scope);
  const object = isOwnExports ? undefined : run.evaluate(node.object, scope, isOptional ? 'test' : 'object');
  let name: string | undefined;
  const value = run.walkIf(!isOptional || isTruthy(object), scope, () => {
    name = evaluateKey(run, node.property, node.computed, scope);
    if (name === undefined) return undefined;
    return readMember(
      run,
      object,
      createReference(name, node.property, scope),
      isOptional ? 'test' : use,
      scope,
    );
  });
  return { object, name, value };
}

function evaluateSuperMember(run: Run, node: MemberNode, scope: Scope): Member {
  const { thisValue, owner } = scope.call;
  const name = evaluateKey(run, node.property, node.computed, scope);
  const isInstance = name !== undefined && thisValue?.kind === 'object';
  const method = isInstance ? findMethod(owner?.parent, name) : undefined;
  const isGetter = method?.kind === 'function' && 'kind' in method.node && method.node.kind === 'get';
  return { object: thisValue, name, value: isGetter ? undefined : method };
}

/** Evaluates arguments or the elements of an array. After a spread, their number is not known. */
export function evaluateList(run: Run, nodes: readonly (t.Node | null)[], scope: Scope): Arguments {
  const values = nodes.map((node) =>
    node?.type === 'SpreadElement' ? run.evaluate(node.argument, scope, 'object') : run.evaluate(node, scope),
  );
  return nodes.every((node) => node && node.type !== 'SpreadElement') ? values : undefined;
}

export function evaluateCall(run: Run, node: CallNode, scope: Scope, isAwaited = false): Value {
  const { callee } = node;
  if (isGlobal(callee, 'require', scope) && scope.file.findEdge(node)) {
    const [specifier] = node.arguments;
    const isFixed = specifier?.type === 'StringLiteral' || specifier?.type === 'TemplateLiteral';
    if (isFixed) return evaluateRequire(run, node, scope);
  }
  const from = createReference(callee.type === 'Identifier' ? callee.name : 'module.exports', callee, scope);
  if (callee.type === 'Super') {
    const { thisValue, owner } = scope.call;
    const args = evaluateList(run, node.arguments, scope);
    if (owner) runSuperConstructor(run, owner, { thisValue, args, from });
    return undefined;
  }
  if (callee.type === 'MemberExpression' && isGlobal(callee.object, 'Object', scope)) {
    return callObjectMethod(run, getMemberName(callee) ?? '', node, scope);
  }

  const isOptional = node.type === 'OptionalCallExpression';
  const use = isOptional ? 'test' : 'object';
  const isMethod = callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression';
  // An export that is called is `undefined` at first, but its arguments are evaluated before the call throws.
  const member = isMethod ? evaluateMember(run, callee, scope, isOptional ? use : 'value') : undefined;
  const found = member ? member.value : run.evaluate(callee, scope, isOptional ? use : 'value');
  return run.walkIf(!isOptional || isTruthy(found), scope, () => {
    const args = evaluateList(run, node.arguments, scope);
    const target = useAsFunction(run, run.useAsObject(found), from);
    if (node.type === 'NewExpression') return construct(run, target, { args, from });
    const invocation = { thisValue: member?.object, args, from, isAwaited };
    if (target || !member) return callFunction(run, target, invocation);
    return callBuiltInMethod(run, member, invocation);
  });
}

function callBuiltInMethod(run: Run, { object, name = '' }: Member, invocation: Invocation): Value {
  const { args, from } = invocation;
  if (object?.kind === 'function' && (name === 'call' || name === 'apply')) {
    const rest = name === 'call' ? args?.slice(1) : undefined;
    return callFunction(run, object, { ...invocation, thisValue: args?.[0], args: rest });
  }
  if (object?.kind === 'array' && ARRAY_METHODS.includes(name)) {
    const visitedCount = VISIT_ALL.has(name) ? MAX_VISITED_ELEMENTS : 1;
    for (const element of object.elements.slice(0, visitedCount)) {
      callFunction(run, args?.[0], { args: [element, undefined, object], from });
    }
  }
  return undefined;
}

function callObjectMethod(run: Run, method: string, node: CallNode, scope: Scope): Value {
  const [first, ...rest] = node.arguments;
  if (isExportsObject(first, scope) && scope.file === run.module.file) {
    bindDefinedExports(run, method, [undefined, ...(evaluateList(run, rest, scope) ?? [])], node);
    return undefined;
  }
  const [value] = evaluateList(run, node.arguments, scope) ?? [];
  if (method === 'values' || method === 'entries')
    readAllMembers(run, value, createReference('', node, scope), scope);
  // These change the object, so what was known of it no longer holds.
  if (value?.kind === 'object' && /^(?:assign|definePropert)/.test(method)) {
    value.properties.clear();
    value.isComplete = false;
  }
  return method === 'freeze' || method === 'seal' ? value : undefined;
}
