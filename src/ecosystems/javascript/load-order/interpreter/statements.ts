// Walks the statements of a module in the order in which they run.
import type * as t from '@babel/types';
import { executeBody } from './calls.js';
import { defineClass } from './classes.js';
import { evaluateRequire, MODULE_EXPORTS } from './commonjs.js';
import { executeBlock, executeControlFlow } from './control-flow.js';
import { getName, nameReexport } from './declarations.js';
import { initialiseVariable } from './patterns.js';
import { nameExportKey } from './reads.js';
import { getLine, type Run } from './run.js';
import { findVariable, listDeclarations } from './scopes.js';
import type { Scope } from './values.js';

export function executeStatement(run: Run, node: t.Node, scope: Scope): void {
  if ('declare' in node && node.declare) return;
  switch (node.type) {
    case 'ExpressionStatement':
      run.evaluate(node.expression, scope);
      break;
    case 'BlockStatement':
      executeBlock(run, node.body, scope);
      break;
    case 'VariableDeclaration':
      for (const declarator of node.declarations) executeDeclarator(run, declarator, scope);
      break;
    case 'VariableDeclarator':
      executeDeclarator(run, node, scope);
      break;
    case 'ClassDeclaration':
      defineClass(run, node, scope, (value) =>
        initialiseVariable(run, node.id?.name ?? 'default', value, node.id ?? node, scope),
      );
      break;
    case 'ExportDefaultDeclaration':
      if (findVariable(scope, 'default')?.kind !== 'const') run.execute(node.declaration, scope);
      else initialiseVariable(run, 'default', run.evaluate(node.declaration, scope), node, scope);
      break;
    case 'ExportNamedDeclaration':
      if (node.source) executeImport(run, node, scope);
      else run.execute(node.declaration, scope);
      break;
    case 'ImportDeclaration':
    case 'ExportAllDeclaration':
      executeImport(run, node, scope);
      break;
    case 'TSImportEqualsDeclaration':
      if (node.moduleReference.type !== 'TSExternalModuleReference') break;
      if (scope.file.findEdge(node)?.kind === 'type') break;
      initialiseVariable(run, node.id.name, evaluateRequire(run, node, scope), node, scope);
      break;
    case 'TSExportAssignment':
      // `executeModule` runs it last, which is where TypeScript puts it.
      break;
    case 'TSEnumDeclaration':
      executeEnum(run, node, scope);
      break;
    case 'TSModuleDeclaration':
      executeNamespace(run, node, scope);
      break;
    default:
      executeControlFlow(run, node, scope);
  }
}

function executeDeclarator(run: Run, { id, init }: t.VariableDeclarator, scope: Scope): void {
  if (init) {
    run.bindPattern(id, run.evaluate(init, scope, id.type === 'Identifier' ? 'value' : 'object'), scope);
    return;
  }
  const variable = id.type === 'Identifier' ? findVariable(scope, id.name) : undefined;
  // Without a value, only a real `let` changes from unreadable to readable.
  if (variable?.kind === 'let' && !variable.isExportsProperty) run.bindPattern(id, undefined, scope);
}

/** An ES module has loaded its imports before it runs. Compiled code loads each where it stands. */
function executeImport(
  run: Run,
  node: t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration,
  scope: Scope,
): void {
  const edge = scope.file.findEdge(node);
  if (run.module.format === 'esm' || (edge && edge.kind !== 'load')) return;
  if (edge) run.addImport(edge.to, node, scope);
  if (node.type === 'ImportDeclaration')
    for (const { local } of node.specifiers) run.addBind(local.name, node);
  else if (node.type === 'ExportNamedDeclaration') {
    for (const { exported } of node.specifiers) run.addBind(nameReexport(getName(exported)), node);
  } else if (edge) {
    const accepts = (name: string): boolean => name.startsWith(nameExportKey(''));
    run.steps.push({ kind: 'copy', module: edge.to, line: getLine(node), accepts });
  }
}

function executeEnum(run: Run, node: t.TSEnumDeclaration, scope: Scope): void {
  if (node.const) return;
  bindOnce(run, node, scope);
  // The compiler computes most members itself, even from other files. It cannot compute a call.
  for (const { initializer } of node.members) {
    if (initializer?.type === 'CallExpression') run.evaluate(initializer, scope);
  }
}

function executeNamespace(run: Run, node: t.TSModuleDeclaration, scope: Scope): void {
  bindOnce(run, node, scope);
  let { body } = node;
  while (body?.type === 'TSModuleDeclaration') body = body.body;
  if (body) executeBody(run, body, scope);
}

/** An enum or a namespace may add to a class or a function, whose value it must not replace. */
function bindOnce(run: Run, node: t.Node, scope: Scope): void {
  for (const { name } of listDeclarations(node)) {
    if (findVariable(scope, name)?.kind === 'var') initialiseVariable(run, name, undefined, node, scope);
  }
}

export function executeModule(run: Run): void {
  const { program, scope, file, format, exports } = run.module;
  if (format === 'esm') {
    for (const { to, span } of file.listStaticImports())
      run.steps.push({ kind: 'import', module: to, line: span.line });
  } else if (format === 'compiled') {
    // Compiled code begins by setting all of its own exports to `undefined`.
    for (const name of exports.keys()) run.addBind(nameExportKey(name), program);
  }
  for (const statement of program.body) run.execute(statement, scope);

  const assignment = program.body.find((statement) => statement.type === 'TSExportAssignment');
  if (assignment) {
    run.evaluate(assignment.expression, scope);
    run.addBind(MODULE_EXPORTS, assignment);
  }
  if (file.isVueComponent) run.addBind('default', program);
  if (run.mayAwait) run.steps.push({ kind: 'await' });
}
