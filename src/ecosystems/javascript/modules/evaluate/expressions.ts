import type * as ast from '@babel/types';
import { compileRegExp, getArrayMethod } from './builtins.js';
import type { Scope } from './scope.js';
import {
  type Budget,
  type Callable,
  callIfFunction,
  getProperty,
  joinAlternatives,
  listEntries,
  mergeDeeply,
  type ObjectValue,
  type Value,
} from './values.js';

const MAX_STRING_LENGTH = 2000;
/** External functions with such names return the configs that they are given, merged: `defineConfig`, `withMDX`. */
const CONFIG_WRAPPER = /^(?:define|with)[A-Z]|merge|Config$/i;

/** Evaluates expressions. Whatever it does not know is `undefined`, and so is all that is computed from it. */
export abstract class ExpressionEvaluator {
  constructor(protected readonly budget: Budget) {}

  protected abstract createFunction(node: ast.Function, scope: Scope): Callable;

  protected evaluate(node: ast.Node | null | undefined, scope: Scope): Value {
    const value = node ? this.budget.descend(() => this.evaluateNode(node, scope)) : undefined;
    return typeof value === 'string' && value.length > MAX_STRING_LENGTH ? undefined : value;
  }

  protected evaluateKey(key: ast.Node, isComputed: boolean, scope: Scope): string | undefined {
    if (!isComputed && key.type === 'Identifier') return key.name;
    const value = this.evaluate(key, scope);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
  }

  private evaluateNode(node: ast.Node, scope: Scope): Value {
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return node.value;
      case 'NullLiteral':
        return null;
      case 'RegExpLiteral':
        return compileRegExp(node.pattern, node.flags);
      case 'Identifier':
        return scope.get(node.name);
      case 'MetaProperty':
        return scope.get(`${node.meta.name}.${node.property.name}`);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TypeCastExpression':
        return this.evaluate(node.expression, scope);
      case 'AwaitExpression':
        return this.evaluate(node.argument, scope);
      case 'TemplateLiteral':
        return this.evaluateTemplate(node, scope);
      case 'BinaryExpression':
        return node.operator === '+' ? this.concatenate([node.left, node.right], scope) : undefined;
      case 'LogicalExpression':
        return this.evaluateLogical(node, scope);
      case 'ConditionalExpression':
        return this.evaluateConditional(node, scope);
      case 'ArrayExpression':
        return this.evaluateList(node.elements, scope);
      case 'ObjectExpression':
        return this.evaluateObject(node, scope);
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return this.evaluateMember(node, scope);
      case 'CallExpression':
      case 'NewExpression':
        return this.evaluateCall(node, scope);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration':
      case 'ObjectMethod':
        return this.createFunction(node, scope);
      case 'AssignmentExpression':
        return this.evaluateAssignment(node, scope);
      default:
        return undefined;
    }
  }

  private evaluateTemplate(node: ast.TemplateLiteral, scope: Scope): Value {
    let text = '';
    for (const [index, quasi] of node.quasis.entries()) {
      const inserted = quasi.tail ? '' : this.evaluate(node.expressions[index], scope);
      if (typeof inserted !== 'string') return undefined;
      text += quasi.value.cooked + inserted;
    }
    return text;
  }

  private concatenate(nodes: readonly ast.Node[], scope: Scope): Value {
    const parts = nodes.map((node) => this.evaluate(node, scope));
    return parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
  }

  private evaluateLogical(node: ast.LogicalExpression, scope: Scope): Value {
    const left = this.evaluate(node.left, scope);
    if (left === undefined) return undefined;
    if (node.operator === '??') return left ?? this.evaluate(node.right, scope);
    if (node.operator === '||') return left || this.evaluate(node.right, scope);
    return left && this.evaluate(node.right, scope);
  }

  private evaluateConditional(node: ast.ConditionalExpression, scope: Scope): Value {
    const test = this.evaluate(node.test, scope);
    if (test !== undefined) return this.evaluate(test ? node.consequent : node.alternate, scope);
    const consequent = this.evaluate(node.consequent, scope);
    return joinAlternatives(consequent, this.evaluate(node.alternate, scope), false, this.budget);
  }

  private evaluateList(nodes: readonly (ast.Node | null)[], scope: Scope): Value[] {
    return nodes.flatMap((node): Value[] => {
      if (node?.type !== 'SpreadElement') return [this.evaluate(node, scope)];
      const items = this.evaluate(node.argument, scope);
      if (!Array.isArray(items)) return [undefined];
      this.budget.spend(items.length);
      return items;
    });
  }

  private evaluateObject(node: ast.ObjectExpression, scope: Scope): Value {
    const object: ObjectValue = new Map();
    for (const property of node.properties) {
      if (property.type === 'SpreadElement') {
        const entries = listEntries(this.evaluate(property.argument, scope));
        this.budget.spend(entries.length);
        for (const [key, value] of entries) object.set(key, value);
        continue;
      }
      const key = this.evaluateKey(property.key, property.computed, scope);
      if (key === undefined) continue;
      object.set(key, this.evaluate(property.type === 'ObjectMethod' ? property : property.value, scope));
    }
    return object;
  }

  private evaluateMember(node: ast.MemberExpression | ast.OptionalMemberExpression, scope: Scope): Value {
    const key = this.evaluateKey(node.property, node.computed, scope);
    if (key === undefined) return undefined;
    // A function has no properties here, so `require.resolve` is a variable of its own.
    if (node.object.type === 'Identifier' && node.object.name === 'require')
      return scope.get(`require.${key}`);
    const object = this.evaluate(node.object, scope);
    return Array.isArray(object) ? getArrayMethod(object, key, this.budget) : getProperty(object, key);
  }

  private evaluateCall(node: ast.CallExpression | ast.NewExpression, scope: Scope): Value {
    const callee = this.evaluate(node.callee, scope);
    if (typeof callee === 'function') return callee(this.evaluateList(node.arguments, scope));
    if (!CONFIG_WRAPPER.test(findCalleeName(node.callee))) return undefined;
    let merged: Value;
    for (const config of this.evaluateList(node.arguments, scope)) {
      const value = callIfFunction(config);
      if (typeof value === 'object') merged = mergeDeeply(merged, value, this.budget);
    }
    return merged;
  }

  private evaluateAssignment(node: ast.AssignmentExpression, scope: Scope): Value {
    const { left, operator } = node;
    // `x ??= y` and `x ||= y` leave the value that is there.
    if (operator === '??=' || operator === '||=') return this.evaluate(left, scope);
    const value = operator === '=' ? this.evaluate(node.right, scope) : undefined;
    if (left.type === 'Identifier') scope.assign(left.name, value);
    if (left.type === 'MemberExpression') {
      const object = this.evaluate(left.object, scope);
      const key = this.evaluateKey(left.property, left.computed, scope);
      if (object instanceof Map && key !== undefined) object.set(key, value);
    }
    return value;
  }
}

/** Returns `f` for each of the callees `f`, `object.f` and `f(options)`. */
function findCalleeName(callee: ast.Node): string {
  let node = callee;
  while (node.type === 'CallExpression') node = node.callee;
  if (node.type === 'MemberExpression') node = node.property;
  return node.type === 'Identifier' ? node.name : '';
}
