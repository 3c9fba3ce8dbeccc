// Builds the table of a module's top-level names and exports.
import type * as t from '@babel/types';
import type { SourceFile } from '../source-file.js';
import { declareCommonJsExports } from './commonjs.js';
import { hoistVars, listDeclarations } from './scopes.js';
import type { ParsedModule, Scope, Variable } from './values.js';

const ES_STATEMENT = /^(?:Import|Export\w+)Declaration$/;

export function declareModule(file: SourceFile, program: t.Program): ParsedModule {
  const scope: Scope = { file, parent: undefined, variables: new Map(), call: { thisValue: undefined } };
  const format = chooseFormat(file, program);
  const module: ParsedModule = { file, program, scope, exports: new Map(), stars: [], format };
  for (const statement of program.body) {
    if (statement.type !== 'VariableDeclaration') hoistVars(statement, scope);
  }
  for (const statement of program.body) declareNames(statement, module);
  for (const statement of program.body) declareExports(statement, module);
  if (format === 'commonjs') declareCommonJsExports(module);
  if (file.isVueComponent && !module.exports.has('default')) {
    module.exports.set('default', { name: 'default', kind: 'const', value: undefined, module });
  }
  return module;
}

function chooseFormat(file: SourceFile, { body }: t.Program): ParsedModule['format'] {
  if (file.isVueComponent) return 'esm';
  if (body.some(({ type }) => type === 'TSExportAssignment')) return 'commonjs';
  if (!body.some(({ type }) => ES_STATEMENT.test(type))) return 'commonjs';
  return file.settings.emitsCommonJs ? 'compiled' : 'esm';
}

function declareNames(statement: t.Statement, module: ParsedModule): void {
  const { scope } = module;
  if (statement.type === 'ImportDeclaration') {
    for (const specifier of statement.specifiers) {
      const { name } = specifier.local;
      scope.variables.set(name, createImport(name, getImportedName(specifier), statement, module));
    }
  }
  for (const { name, kind, node } of listDeclarations(statement)) {
    const earlier = scope.variables.get(name);
    if (earlier) {
      // A namespace or an enum adds to the earlier declaration. Anything else replaces it.
      if (!node.type.startsWith('TS')) earlier.isReassigned = true;
      continue;
    }
    const variable: Variable = { name, kind, module, value: undefined };
    if (node.type === 'FunctionDeclaration') variable.value = { kind: 'function', node, scope };
    else variable.pending = node;
    const isExported = statement.type === 'ExportNamedDeclaration' && node.type === 'VariableDeclarator';
    variable.isExportsProperty = isExported && module.format === 'compiled';
    scope.variables.set(name, variable);
  }
}

function declareExports(statement: t.Statement, module: ParsedModule): void {
  const { scope, exports } = module;
  const exportLocal = (exported: string, local: string): void => {
    const variable = scope.variables.get(local);
    if (variable) exports.set(exported, variable);
  };
  if (statement.type === 'ExportAllDeclaration') {
    const edge = module.file.findEdge(statement);
    if (edge?.kind === 'load') module.stars.push(edge.to);
  } else if (statement.type === 'ExportDefaultDeclaration') {
    const [declared] = listDeclarations(statement);
    if (!declared && !statement.declaration.type.endsWith('Declaration') && !isOverload(statement)) {
      const variable = {
        name: 'default',
        kind: 'const',
        module,
        value: undefined,
        pending: statement,
      } as const;
      scope.variables.set('default', variable);
    }
    exportLocal('default', declared?.name ?? 'default');
  } else if (statement.type === 'ExportNamedDeclaration' && statement.exportKind !== 'type') {
    for (const { name } of listDeclarations(statement)) exportLocal(name, name);
    for (const specifier of statement.specifiers) {
      const exported = getName(specifier.exported);
      if ('exportKind' in specifier && specifier.exportKind === 'type') continue;
      if (statement.source) {
        exports.set(
          exported,
          createImport(nameReexport(exported), getImportedName(specifier), statement, module),
        );
      } else if (specifier.type === 'ExportSpecifier') exportLocal(exported, specifier.local.name);
    }
  }
}

function isOverload({ declaration }: t.ExportDefaultDeclaration): boolean {
  return declaration.type === 'TSDeclareFunction';
}

function createImport(name: string, imported: string, statement: t.Node, module: ParsedModule): Variable {
  const edge = module.file.findEdge(statement);
  const source = { module: edge?.kind === 'load' ? edge.to : undefined, name: imported };
  return { name, kind: 'import', value: undefined, module, source };
}

function getImportedName(specifier: t.ModuleSpecifier): string {
  if (specifier.type === 'ImportSpecifier') return getName(specifier.imported);
  if (specifier.type === 'ExportSpecifier') return getName(specifier.local);
  return specifier.type.includes('Default') ? 'default' : '*';
}

export function getName(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** Returns the binding for `export { name } from`, which cannot clash with a variable. */
export function nameReexport(exported: string): string {
  return `export ${exported}`;
}
