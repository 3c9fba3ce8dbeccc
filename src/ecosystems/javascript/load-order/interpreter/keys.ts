import type * as t from '@babel/types';
import type { Run } from './run.js';
import type { Scope } from './values.js';

/** Evaluates the key of a property, and returns it if it is known. */
export function evaluateKey(
  run: Run,
  key: t.Node,
  isComputed: boolean | undefined,
  scope: Scope,
): string | undefined {
  if (!isComputed) return getPlainKey(key);
  const value = run.evaluate(key, scope);
  return value?.kind === 'constant' ? String(value.value) : undefined;
}

export function getPlainKey(key: t.Node): string | undefined {
  if (key.type === 'Identifier' || key.type === 'JSXIdentifier') return key.name;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'StringLiteral' || key.type === 'NumericLiteral' ? String(key.value) : undefined;
}
