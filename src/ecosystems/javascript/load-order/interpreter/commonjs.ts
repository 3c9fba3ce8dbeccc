// Interprets the exports of CommonJS that is written by hand. Each is a variable named as in `exports.name`.
import type * as t from '@babel/types';
import { createReference, type Run } from './run.js';
import { isGlobal } from './scopes.js';
import type { ParsedModule, Scope, Value } from './values.js';

/** The binding, and the key in a module's `exports`, for an assignment to `module.exports` itself. */
export const MODULE_EXPORTS = 'module.exports';

const REPLACEMENT = /\bmodule\.exports\s*=(?!=)|^export\s*=/gm;

export function nameExportsProperty(name: string): string {
  return `exports.${name}`;
}

/** Returns the name in `object.name` or `object['name']`. */
export function getMemberName({ property, computed }: t.MemberExpression): string | undefined {
  if (property.type === 'StringLiteral') return property.value;
  return !computed && property.type === 'Identifier' ? property.name : undefined;
}

function isModuleExports(node: t.Node, scope: Scope): boolean {
  return (
    node.type === 'MemberExpression' &&
    getMemberName(node) === 'exports' &&
    isGlobal(node.object, 'module', scope)
  );
}

export function isExportsObject(node: t.Node | undefined, scope: Scope): boolean {
  return node !== undefined && (isGlobal(node, 'exports', scope) || isModuleExports(node, scope));
}

/** Returns the binding that an assignment to `target` sets, if it is an export. */
export function findAssignedExport(target: t.Node, scope: Scope): string | undefined {
  if (isModuleExports(target, scope)) return MODULE_EXPORTS;
  if (target.type !== 'MemberExpression' || !isExportsObject(target.object, scope)) return undefined;
  const name = getMemberName(target);
  return name === undefined ? undefined : nameExportsProperty(name);
}

/** Lists the exports that top-level statements assign, so that calls to them can be followed. */
export function declareCommonJsExports(module: ParsedModule): void {
  const declare = (name: string, pending: t.Node): void => {
    const isReassigned = module.exports.has(name);
    module.exports.set(name, { name, kind: 'const', module, value: undefined, pending, isReassigned });
  };
  const visit = (node: t.Node | null | undefined): void => {
    if (node?.type !== 'AssignmentExpression') return;
    const name = findAssignedExport(node.left, module.scope);
    if (name !== undefined) declare(name, node.right);
    visit(node.right);
  };
  for (const statement of module.program.body) {
    if (statement.type === 'ExpressionStatement') visit(statement.expression);
    else if (statement.type === 'TSExportAssignment') declare(MODULE_EXPORTS, statement.expression);
    else if (statement.type === 'VariableDeclaration')
      for (const { init } of statement.declarations) visit(init);
  }
}

export function evaluateRequire(run: Run, node: t.Node, scope: Scope): Value {
  const edge = scope.file.findEdge(node);
  if (!edge || edge.kind === 'type') return undefined;
  run.addImport(edge.to, node, scope);
  // `require` loads a module of another cycle whole, so nothing of it can be read early.
  if (!run.modules.areInSameCycle(scope.file.name, edge.to)) return undefined;
  const module = run.modules.parse(edge.to);
  if (!module) return undefined;

  const replacements = module.format === 'commonjs' ? (module.file.text.match(REPLACEMENT)?.length ?? 0) : 0;
  if (replacements === 0) return { kind: 'namespace', module };
  if (replacements > 1 || !module.exports.has(MODULE_EXPORTS) || reusesExports(module)) return undefined;
  const replaced = { module: edge.to, binding: MODULE_EXPORTS };
  return {
    kind: 'required',
    module,
    isCurrent: run.bindTemporary([replaced], createReference('', node, scope)),
  };
}

/** In `module.exports = Object.assign(exports, …)` the first object is filled after all. */
function reusesExports({ file }: ParsedModule): boolean {
  return /[(,]\s*(?:module\.)?exports\s*[,)]|=\s*(?:module\.)?exports\s*(?:[;,]|$)/m.test(file.text);
}

/** Records the names that `Object.assign` or `Object.defineProperty` adds to `exports`. */
export function bindDefinedExports(
  run: Run,
  method: string,
  [, second]: readonly Value[],
  node: t.Node,
): void {
  if (method === 'defineProperty' && second?.kind === 'constant') {
    run.addBind(nameExportsProperty(String(second.value)), node);
    return;
  }
  const isKnown = method === 'assign' && second?.kind === 'object' && second.isComplete;
  if (isKnown) for (const name of second.properties.keys()) run.addBind(nameExportsProperty(name), node);
  if (!isKnown || (node as t.CallExpression).arguments.length > 2)
    run.exportsEscapeIndex ??= run.steps.length;
}
