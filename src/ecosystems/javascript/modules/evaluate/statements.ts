import type * as ast from '@babel/types';
import { ExpressionEvaluator } from './expressions.js';
import { Scope } from './scope.js';
import { type Callable, getProperty, joinAlternatives, type ObjectValue, type Value } from './values.js';

/** This is the state of one call of a function. */
interface Call {
  /** There are several results when the function returns under conditions that are unknown. */
  readonly results: Value[];
  /** The current statement depends on an unknown condition, so it may not run at all. */
  readonly isUncertain: boolean;
}

/** Executes the statements of a config in order. It skips loops, and assignments that may not run. */
export class StatementEvaluator extends ExpressionEvaluator {
  /** Executes a module, and returns its exports. `loadModule` returns the exports of an imported one. */
  executeModule(
    body: readonly ast.Node[],
    scope: Scope,
    loadModule: (specifier: string) => Value,
  ): ObjectValue {
    const exports: ObjectValue = new Map();
    const statements: ast.Node[] = [];
    const exportedLocals = new Map<string, string>();
    for (const node of body) {
      if (node.type === 'ImportDeclaration') declareImports(node, scope, loadModule);
      else if (node.type === 'ExportNamedDeclaration') {
        if (node.declaration) statements.push(node.declaration);
        for (const [exported, local] of listExportedLocals(node)) exportedLocals.set(exported, local);
      } else statements.push(node);
    }
    this.executeBlock(statements, scope, { results: [], isUncertain: false });
    for (const [exported, local] of exportedLocals) exports.set(exported, scope.get(local));
    const defaultExport = body.find((node) => node.type === 'ExportDefaultDeclaration');
    if (defaultExport) exports.set('default', this.evaluate(defaultExport.declaration, scope));
    return exports;
  }

  protected createFunction(node: ast.Function, outer: Scope): Callable {
    return (args) => {
      const scope = new Scope(outer);
      for (const [index, parameter] of node.params.entries()) {
        if (parameter.type === 'RestElement') this.bind(parameter.argument, args.slice(index), true, scope);
        else this.bind(parameter, args[index], index < args.length, scope);
      }
      if (node.body.type !== 'BlockStatement') return this.evaluate(node.body, scope);
      const call: Call = { results: [], isUncertain: false };
      this.executeBlock(node.body.body, scope, call);
      const known = call.results.filter((result) => result !== undefined);
      // A config may lack a branch's result, but a path may not: it would depend on the condition.
      if (known.length < call.results.length && !(known[0] instanceof Map)) return undefined;
      if (known.length === 0) return undefined;
      return known.reduce<Value>((left, right) => joinAlternatives(left, right, true, this.budget), known[0]);
    };
  }

  /** Returns whether the block certainly ends in a `return`. */
  private executeBlock(statements: readonly ast.Node[], scope: Scope, call: Call): boolean {
    for (const node of statements) {
      if (node.type === 'FunctionDeclaration' && node.id)
        scope.declare(node.id.name, this.evaluate(node, scope));
    }
    return statements.some((node) => this.budget.descend(() => this.execute(node, scope, call)));
  }

  private execute(node: ast.Node, scope: Scope, call: Call): boolean {
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          // ES modules often define these names themselves, in ways that come to the same value.
          const isPredefined = id.type === 'Identifier' && /^(?:require|__dirname)$/.test(id.name);
          const value = this.evaluate(init, scope);
          if (value !== undefined || !isPredefined) this.bind(id, value, true, scope);
        }
        return false;
      case 'ExpressionStatement':
        if (!call.isUncertain) this.evaluate(node.expression, scope);
        else this.forgetAssignedString(node.expression, scope);
        return false;
      case 'ReturnStatement':
        call.results.push(this.evaluate(node.argument, scope));
        return true;
      case 'BlockStatement':
        return this.executeBlock(node.body, new Scope(scope), call);
      case 'IfStatement':
        return this.executeIf(node, scope, call);
      default:
        return false;
    }
  }

  private executeIf(node: ast.IfStatement, scope: Scope, call: Call): boolean {
    const test = this.evaluate(node.test, scope);
    const branches = [node.consequent, node.alternate];
    if (test !== undefined) {
      const branch = test ? node.consequent : node.alternate;
      return branch ? this.executeBlock([branch], scope, call) : false;
    }
    const uncertain: Call = { results: call.results, isUncertain: true };
    const returns = branches.map((branch) =>
      branch ? this.executeBlock([branch], scope, uncertain) : false,
    );
    return returns.every(Boolean);
  }

  /** A path that may have been replaced is unknown. An object keeps its value, because it is usually only extended. */
  private forgetAssignedString(node: ast.Expression, scope: Scope): void {
    if (node.type !== 'AssignmentExpression' || typeof this.evaluate(node.left, scope) !== 'string') return;
    const unknown: ast.Identifier = { type: 'Identifier', name: 'undefined' };
    this.evaluate({ ...node, right: unknown }, scope);
  }

  /** Declares the variables of a pattern. A default applies only where the value is known to be absent. */
  private bind(pattern: ast.Node, value: Value, isPresent: boolean, scope: Scope): void {
    this.budget.spend(1);
    if (pattern.type === 'Identifier') scope.declare(pattern.name, value);
    else if (pattern.type === 'AssignmentPattern') {
      this.bind(pattern.left, isPresent ? value : this.evaluate(pattern.right, scope), true, scope);
    } else if (pattern.type === 'ArrayPattern') {
      for (const [index, element] of pattern.elements.entries()) {
        if (element) this.bind(element, Array.isArray(value) ? value[index] : undefined, true, scope);
      }
    } else if (pattern.type === 'ObjectPattern') {
      for (const property of pattern.properties) {
        if (property.type !== 'ObjectProperty') continue;
        const key = this.evaluateKey(property.key, property.computed, scope) ?? '';
        const isAbsent = value instanceof Map && !value.has(key);
        this.bind(property.value, getProperty(value, key), !isAbsent, scope);
      }
    }
  }
}

function declareImports(
  node: ast.ImportDeclaration,
  scope: Scope,
  loadModule: (specifier: string) => Value,
): void {
  for (const specifier of node.specifiers) {
    scope.declareLazily(specifier.local.name, () => {
      const exports = loadModule(node.source.value);
      if (specifier.type === 'ImportSpecifier') return getProperty(exports, readName(specifier.imported));
      if (specifier.type === 'ImportNamespaceSpecifier') return exports;
      return getProperty(exports, 'default') ?? exports;
    });
  }
}

function listExportedLocals(node: ast.ExportNamedDeclaration): [exported: string, local: string][] {
  const { declaration } = node;
  if (declaration?.type === 'FunctionDeclaration' && declaration.id) {
    return [[declaration.id.name, declaration.id.name]];
  }
  if (declaration?.type === 'VariableDeclaration') {
    return declaration.declarations.flatMap(({ id }) =>
      id.type === 'Identifier' ? [[id.name, id.name]] : [],
    );
  }
  if (node.source) return [];
  return node.specifiers.flatMap((specifier) =>
    specifier.type === 'ExportSpecifier' ? [[readName(specifier.exported), specifier.local.name]] : [],
  );
}

function readName(node: ast.Identifier | ast.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}
