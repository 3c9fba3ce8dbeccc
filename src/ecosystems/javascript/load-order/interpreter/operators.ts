// Operators are computed only for constants, which is enough to decide simple branches.
import type * as t from '@babel/types';
import type { Run } from './run.js';
import { constant, isNullish, isTruthy, type Scope, type Use, type Value } from './values.js';

const EQUALITY = new Set(['===', '!==', '==', '!=']);
const NUMERIC: Readonly<Record<string, (left: number, right: number) => unknown>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

export function evaluateUnary(run: Run, { operator, argument }: t.UnaryExpression, scope: Scope): Value {
  const isTest = operator === 'typeof' || operator === '!' || operator === 'delete';
  const value = run.evaluate(argument, scope, isTest ? 'test' : 'value');
  if (operator === 'void') return constant(undefined);
  const truthy = isTruthy(value);
  if (truthy === undefined) return undefined;
  if (operator === '!') return constant(!truthy);
  if (operator !== 'typeof') return undefined;
  if (value?.kind === 'constant') return constant(typeof value.value);
  return value?.kind === 'function' || value?.kind === 'class' ? constant('function') : undefined;
}

export function evaluateBinary(run: Run, node: t.BinaryExpression, scope: Scope): Value {
  const { operator } = node;
  const use = EQUALITY.has(operator) ? 'test' : 'value';
  const left = run.evaluate(node.left, scope, use);
  const right = run.evaluate(
    node.right,
    scope,
    operator === 'instanceof' || operator === 'in' ? 'object' : use,
  );
  if (left?.kind !== 'constant' || right?.kind !== 'constant') return undefined;
  if (EQUALITY.has(operator)) {
    const isComparable = operator.length === 3 || typeof left.value === typeof right.value;
    return isComparable ? constant((left.value === right.value) === operator.startsWith('=')) : undefined;
  }
  const compute = NUMERIC[operator];
  if (!compute || typeof left.value !== 'number' || typeof right.value !== 'number') return undefined;
  return constant(compute(left.value, right.value));
}

export function evaluateLogical(run: Run, node: t.LogicalExpression, scope: Scope, use: Use): Value {
  const left = run.evaluate(node.left, scope, 'test');
  let needsRight = node.operator === '??' ? isNullish(left) : isTruthy(left);
  if (node.operator === '||') needsRight = negate(needsRight);
  const right = run.walkIf(needsRight, scope, () => run.evaluate(node.right, scope, use));
  return needsRight === false ? left : right;
}

export function negate(condition: boolean | undefined): boolean | undefined {
  return condition === undefined ? undefined : !condition;
}
