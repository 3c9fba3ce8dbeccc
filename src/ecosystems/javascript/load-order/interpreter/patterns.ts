// Interprets the left side of a declaration or a parameter, such as `{ a, b = 1 }`.
import type * as t from '@babel/types';
import { evaluateKey } from './keys.js';
import { readMember } from './members.js';
import { createReference, type Run } from './run.js';
import { findVariable } from './scopes.js';
import { constant, isTruthy, type Scope, type Value } from './values.js';

/** Initialises the variables of a pattern, with the reads and default values that this takes. */
export function bindPattern(run: Run, pattern: t.Node | null, value: Value, scope: Scope): void {
  switch (pattern?.type) {
    case 'Identifier':
      initialiseVariable(run, pattern.name, value, pattern, scope);
      break;
    case 'TSParameterProperty':
      bindPattern(run, pattern.parameter, value, scope);
      break;
    case 'RestElement':
      bindPattern(run, pattern.argument, undefined, scope);
      break;
    case 'AssignmentPattern': {
      const isMissing = isUndefined(value);
      const fallback = run.walkIf(isMissing, scope, () => run.evaluate(pattern.right, scope));
      bindPattern(run, pattern.left, isMissing === false ? value : fallback, scope);
      break;
    }
    case 'ArrayPattern':
      run.useAsObject(value);
      for (const element of pattern.elements) bindPattern(run, element, undefined, scope);
      break;
    case 'ObjectPattern': {
      const object = run.useAsObject(value);
      for (const property of pattern.properties) {
        if (property.type === 'RestElement') bindPattern(run, property, undefined, scope);
        else bindPattern(run, property.value, readProperty(run, object, property, scope), scope);
      }
    }
  }
}

function isUndefined(value: Value): boolean | undefined {
  if (isTruthy(value) === undefined) return undefined;
  return value?.kind === 'constant' && value.value === undefined;
}

function readProperty(run: Run, object: Value, property: t.ObjectProperty, scope: Scope): Value {
  const name = evaluateKey(run, property.key, property.computed, scope);
  if (name === undefined) return undefined;
  const isAbsent = object?.kind === 'object' && object.isComplete && !object.properties.has(name);
  // An object at the top level may have been filled since it was made, so only parameters rely on this.
  const isParameter = scope.parent !== undefined && scope.parent.call !== scope.call;
  if (isAbsent && isParameter && !(name in Object.prototype) && !object.file.assignsProperty(name))
    return constant(undefined);
  const use = property.value.type === 'AssignmentPattern' ? 'test' : 'value';
  return readMember(run, object, createReference(name, property.key, scope), use, scope);
}

export function initialiseVariable(run: Run, name: string, value: Value, node: t.Node, scope: Scope): void {
  const variable = findVariable(scope, name);
  if (!variable) return;
  variable.pending = undefined;
  const mayChange =
    variable.kind !== 'const' &&
    variable.kind !== 'class' &&
    value &&
    scope.file.assigns(name, scope.call.body);
  variable.value = mayChange ? undefined : value;
  if (variable.module === run.module) run.addBind(name, node);
}
