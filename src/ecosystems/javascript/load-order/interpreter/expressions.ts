// Interprets expressions, to find the imported names that they read while a module loads.
import type * as t from '@babel/types';
import { evaluateCall, evaluateList, evaluateMember } from './call-expressions.js';
import { callFunction } from './calls.js';
import { defineClass } from './classes.js';
import { findAssignedExport, isExportsObject } from './commonjs.js';
import { evaluateKey } from './keys.js';
import { readAllMembers, readMember } from './members.js';
import { evaluateBinary, evaluateLogical, evaluateUnary, negate } from './operators.js';
import { readVariable } from './reads.js';
import { createReference, type Run } from './run.js';
import { createScope, findVariable, listPatternNames } from './scopes.js';
import { constant, isTruthy, type Scope, type Use, type Value } from './values.js';

/** Walks an expression in the order in which it runs. Syntax that is not listed here reads nothing. */
export function evaluateExpression(run: Run, node: t.Node, scope: Scope, use: Use): Value {
  if (isExportsObject(node, scope)) {
    if (use !== 'test') run.exportsEscapeIndex ??= run.steps.length;
    return undefined;
  }
  switch (node.type) {
    case 'Identifier':
      return readName(run, node, scope, use);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return constant(node.value);
    case 'NullLiteral':
      return constant(null);
    case 'ThisExpression':
      return scope.call.thisValue;
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
    case 'JSXExpressionContainer':
      return run.evaluate(node.expression, scope, use);
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return evaluateMember(run, node, scope, use).value;
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return evaluateCall(run, node, scope);
    case 'ArrowFunctionExpression':
      return { kind: 'function', node, scope };
    case 'FunctionExpression':
      return createNamedFunction(node, scope);
    case 'ClassExpression':
      return defineClass(run, node, scope);
    case 'ObjectExpression':
      return evaluateObject(run, node, scope);
    case 'ArrayExpression': {
      const elements = evaluateList(run, node.elements, scope);
      return elements && { kind: 'array', elements };
    }
    case 'TemplateLiteral':
      evaluateList(run, node.expressions, scope);
      return undefined;
    case 'TaggedTemplateExpression': {
      const tag = run.evaluate(node.tag, scope);
      const args = [undefined, ...(evaluateList(run, node.quasi.expressions, scope) ?? [])];
      return callFunction(run, run.useAsObject(tag), { args, from: createReference('', node, scope) });
    }
    case 'SequenceExpression':
      evaluateList(run, node.expressions.slice(0, -1), scope);
      return run.evaluate(node.expressions.at(-1), scope, use);
    case 'UnaryExpression':
      return evaluateUnary(run, node, scope);
    case 'BinaryExpression':
      return evaluateBinary(run, node, scope);
    case 'LogicalExpression':
      return evaluateLogical(run, node, scope, use);
    case 'ConditionalExpression': {
      const test = isTruthy(run.evaluate(node.test, scope, 'test'));
      const consequent = run.walkIf(test, scope, () => run.evaluate(node.consequent, scope, use));
      return run.walkIf(negate(test), scope, () => run.evaluate(node.alternate, scope, use)) ?? consequent;
    }
    case 'AssignmentExpression':
      return evaluateAssignment(run, node, scope);
    case 'UpdateExpression':
      run.evaluate(node.argument, scope, 'test');
      return undefined;
    case 'AwaitExpression':
      if (node.argument.type === 'CallExpression') evaluateCall(run, node.argument, scope, true);
      else run.evaluate(node.argument, scope);
      recordAwait(run, scope);
      return undefined;
    case 'JSXElement':
    case 'JSXFragment':
      evaluateJsx(run, node, scope);
      return undefined;
    default:
      return undefined;
  }
}

function readName(run: Run, node: t.Identifier | t.JSXIdentifier, scope: Scope, use: Use): Value {
  const variable = findVariable(scope, node.name);
  if (variable) return readVariable(run, variable, createReference(node.name, node, scope), use);
  return node.name === 'undefined' ? constant(undefined) : undefined;
}

function createNamedFunction(node: t.FunctionExpression, outer: Scope): Value {
  if (!node.id) return { kind: 'function', node, scope: outer };
  const scope = createScope(outer);
  const value: Value = { kind: 'function', node, scope };
  scope.variables.set(node.id.name, { name: node.id.name, kind: 'const', value });
  return value;
}

function evaluateObject(run: Run, node: t.ObjectExpression, scope: Scope): Value {
  const properties = new Map<string, Value>();
  let isComplete = true;
  for (const property of node.properties) {
    let name: string | undefined;
    let value: Value;
    if (property.type === 'SpreadElement') {
      readAllMembers(
        run,
        run.evaluate(property.argument, scope),
        createReference('', property, scope),
        scope,
      );
    } else {
      name = evaluateKey(run, property.key, property.computed, scope);
      const isMethod = property.type === 'ObjectMethod';
      value = isMethod ? { kind: 'function', node: property, scope } : run.evaluate(property.value, scope);
    }
    if (name !== undefined && name !== '__proto__') properties.set(name, value);
    else {
      // An unknown key may replace any earlier property.
      properties.clear();
      isComplete = false;
    }
  }
  return { kind: 'object', file: scope.file, properties, isComplete };
}

function evaluateAssignment(
  run: Run,
  { operator, left, right }: t.AssignmentExpression,
  scope: Scope,
): Value {
  const exported = findAssignedExport(left, scope);
  if (exported === undefined && left.type === 'MemberExpression') {
    // The object is evaluated first, but the assignment throws only after its value is.
    const object = run.evaluate(left.object, scope, left.object.type === 'Identifier' ? 'value' : 'object');
    evaluateKey(run, left.property, left.computed, scope);
    const value = evaluateAssignedValue(run, operator, right, scope);
    run.useAsObject(object);
    return value;
  }
  const isCompound = operator !== '=' && left.type === 'Identifier';
  if (isCompound) readName(run, left, scope, 'test');
  const value = evaluateAssignedValue(run, operator, right, scope);
  if (exported !== undefined && scope.file === run.module.file) run.addBind(exported, left);
  // Assigning to a `let` before its declaration throws, just as reading it does.
  if (left.type === 'Identifier' && !isCompound) readName(run, left, scope, 'test');
  forgetAssigned(left, scope);
  return value;
}

function evaluateAssignedValue(run: Run, operator: string, node: t.Node, scope: Scope): Value {
  const isConditional = operator === '||=' || operator === '&&=' || operator === '??=';
  const value = run.walkIf(isConditional ? undefined : true, scope, () => run.evaluate(node, scope));
  return operator === '=' ? value : undefined;
}

export function forgetAssigned(pattern: t.Node, scope: Scope): void {
  for (const name of listPatternNames(pattern)) {
    const variable = findVariable(scope, name);
    if (variable) variable.isReassigned = true;
  }
}

export function recordAwait(run: Run, scope: Scope): void {
  const isTopLevel = run.callStack.length === 0;
  if (isTopLevel && run.isCertain) {
    run.steps.push({ kind: 'await' });
    return;
  }
  run.mayAwait ||= isTopLevel;
  scope.call.mayHaveLeft = true;
  run.isCertain = false;
}

/** Creating an element reads its component, but does not call it. */
function evaluateJsx(run: Run, node: t.JSXElement | t.JSXFragment, scope: Scope): void {
  if (node.type === 'JSXElement') {
    const { name, attributes } = node.openingElement;
    if (name.type === 'JSXIdentifier' && !/^[a-z]/.test(name.name)) readName(run, name, scope, 'value');
    if (name.type === 'JSXMemberExpression' && name.object.type === 'JSXIdentifier') {
      const object = run.useAsObject(readName(run, name.object, scope, 'object'));
      readMember(run, object, createReference(name.property.name, name.property, scope), 'value', scope);
    }
    for (const attribute of attributes) {
      run.evaluate(attribute.type === 'JSXAttribute' ? attribute.value : attribute.argument, scope);
    }
  }
  for (const child of node.children) run.evaluate(child, scope);
}
