// Holds the interpreter's scopes: which names a block or a function declares, and where a name is looked up.
import type * as t from '@babel/types';
import type { Call, Scope, Variable } from './values.js';

export function createScope(parent: Scope, call: Call = parent.call): Scope {
  return { file: parent.file, parent, variables: new Map(), call };
}

export function findVariable(start: Scope, name: string): Variable | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const variable = scope.variables.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export function isGlobal(node: t.Node, name: string, scope: Scope): boolean {
  return node.type === 'Identifier' && node.name === name && !findVariable(scope, name);
}

export function listPatternNames(pattern: t.Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap(listPatternNames);
    case 'ObjectProperty':
      return listPatternNames(pattern.value);
    case 'ArrayPattern':
      return pattern.elements.flatMap(listPatternNames);
    case 'AssignmentPattern':
      return listPatternNames(pattern.left);
    case 'RestElement':
      return listPatternNames(pattern.argument);
    case 'TSParameterProperty':
      return listPatternNames(pattern.parameter);
    default:
      return [];
  }
}

export interface Declaration {
  readonly name: string;
  readonly kind: Variable['kind'];
  readonly node: t.Node;
}

/** Returns the names that one statement declares at run time. A `const enum` is inlined, so it declares none. */
export function listDeclarations(statement: t.Node | null | undefined): Declaration[] {
  if (!statement || ('declare' in statement && statement.declare)) return [];
  switch (statement.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return listDeclarations(statement.declaration);
    case 'VariableDeclaration': {
      const kind = statement.kind === 'var' || statement.kind === 'let' ? statement.kind : 'const';
      return statement.declarations.flatMap((node) =>
        listPatternNames(node.id).map((name) => ({ name, kind, node })),
      );
    }
    case 'FunctionDeclaration':
      return [{ name: statement.id?.name ?? 'default', kind: 'function', node: statement }];
    case 'ClassDeclaration':
      return [{ name: statement.id?.name ?? 'default', kind: 'class', node: statement }];
    case 'TSEnumDeclaration':
      return statement.const ? [] : [{ name: statement.id.name, kind: 'var', node: statement }];
    case 'TSModuleDeclaration':
      return statement.id.type === 'Identifier' && hasCode(statement)
        ? [{ name: statement.id.name, kind: 'var', node: statement }]
        : [];
    case 'TSImportEqualsDeclaration':
      return [{ name: statement.id.name, kind: 'const', node: statement }];
    default:
      return [];
  }
}

/** A namespace that holds only types is erased. */
function hasCode({ body }: t.TSModuleDeclaration): boolean {
  if (!body) return false;
  if (body.type === 'TSModuleDeclaration') return hasCode(body);
  return body.body.some(
    (inner) => inner.type === 'ExpressionStatement' || listDeclarations(inner).length > 0,
  );
}

/** Declares the names of a block before its statements run. `var` is left to `hoistVars`. */
export function declareBlock(statements: readonly t.Node[], scope: Scope): void {
  for (const statement of statements) {
    if (statement.type === 'VariableDeclaration' && statement.kind === 'var') continue;
    for (const { name, kind, node } of listDeclarations(statement)) {
      const value =
        node.type === 'FunctionDeclaration' ? ({ kind: 'function', node, scope } as const) : undefined;
      scope.variables.set(name, { name, kind, value });
    }
  }
}

/** Declares each `var` of a function's body. It may be set in a branch or not at all, so its value is unknown. */
export function hoistVars(node: t.Node | null | undefined, scope: Scope): void {
  if (node?.type === 'VariableDeclaration' && node.kind === 'var') {
    for (const { name } of listDeclarations(node)) {
      scope.variables.set(name, { name, kind: 'var', value: undefined, isReassigned: true });
    }
  } else if (node) for (const inner of listInnerStatements(node)) hoistVars(inner, scope);
}

function listInnerStatements(node: t.Node): readonly (t.Node | null | undefined)[] {
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body;
    case 'IfStatement':
      return [node.consequent, node.alternate];
    case 'ForStatement':
      return [node.init, node.body];
    case 'ForInStatement':
    case 'ForOfStatement':
      return [node.left, node.body];
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'LabeledStatement':
    case 'WithStatement':
      return [node.body];
    case 'TryStatement':
      return [node.block, node.handler?.body, node.finalizer];
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent);
    default:
      return [];
  }
}
