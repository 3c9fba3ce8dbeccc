// These functions list a file's imports according to our parser, TypeScript and Babel, in one form so that they
// can be compared.
import { parse } from '@babel/parser';
import type { ImportDeclaration } from '@babel/types';
import ts from 'typescript-5';
import { readCompilerSettings } from '../../../../src/ecosystems/javascript/modules/config/dialect.js';
import { scan } from '../../../../src/ecosystems/javascript/modules/scan.js';

const distinct = (specifiers: string[]) => [...new Set(specifiers)].sort();

/**
 * Returns the imports that our parser finds. Like a single-file compile, it takes every re-exported name for a
 * value.
 */
export function readOurImports(
  path: string,
  text: string,
  options: Record<string, unknown> = {},
  stopsEarly = false,
) {
  const config = { getValue: (key: string) => options[key], getText: (key: string) => options[key] };
  const { imports, error } = scan(
    path,
    text,
    readCompilerSettings(config as never),
    stopsEarly ? () => true : undefined,
  );
  const loaded = imports.filter(
    ({ loads, deferrals, isUsed, isForwarded }) =>
      deferrals === 0 && (loads === 'always' || (loads === 'if-used' && (isUsed || isForwarded))),
  );
  return {
    all: distinct(imports.filter(({ form }) => form !== 'comment').map(({ specifier }) => specifier)),
    strong: distinct(loaded.map(({ specifier }) => specifier)),
    error: error && `${error.line}: ${error.detail}`,
  };
}

/** Returns the imports that TypeScript finds, or `undefined` if it finds a syntax error. */
export function readCompilerImports(path: string, text: string, options: Record<string, unknown> = {}) {
  const allOptions = { target: 'esnext', module: 'preserve', jsx: 'preserve', baseUrl: '/', ...options };
  const compilerOptions = ts.convertCompilerOptionsFromJson(allOptions, '.').options;
  const emitted = ts.transpileModule(text, {
    fileName: `/${path}`,
    compilerOptions,
    reportDiagnostics: true,
  });
  if (emitted.diagnostics?.some(({ file }) => file)) return undefined;
  const loaded = listImports(path, emitted.outputText).filter(({ isLazy }) => !isLazy);
  return {
    all: distinct(listImports(path, text).map(({ specifier }) => specifier)),
    strong: distinct(loaded.map(({ specifier }) => specifier)),
    error: undefined,
  };
}

function listImports(path: string, text: string) {
  const found: { specifier: string; isLazy: boolean }[] = [];
  const note = (node: ts.Node | undefined, isLazy: boolean) => {
    if (node && ts.isStringLiteralLike(node) && node.text) found.push({ specifier: node.text, isLazy });
  };
  const visit = (node: ts.Node, isLazy: boolean) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) note(node.moduleSpecifier, false);
    else if (ts.isExternalModuleReference(node)) note(node.expression, false);
    else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument))
      note(node.argument.literal, true);
    else if (ts.isCallExpression(node)) {
      if (node.expression.kind === ts.SyntaxKind.ImportKeyword) note(node.arguments[0], true);
      else if (ts.isIdentifier(node.expression) && node.expression.text === 'require')
        note(node.arguments[0], isLazy);
    }
    const isField =
      ts.isPropertyDeclaration(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static);
    const defers = isField || (ts.isFunctionLike(node) && !isInvokedImmediately(node));
    ts.forEachChild(node, (child) => visit(child, isLazy || defers));
  };
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true), false);
  return found;
}

function isInvokedImmediately(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isInvokedImmediately(parent);
  if (ts.isPropertyAccessExpression(parent))
    return /^(?:call|apply)$/.test(parent.name.text) && isInvokedImmediately(parent);
  return ts.isCallOrNewExpression(parent) && parent.expression === node;
}

/** Returns the import statements of a Flow file, and those that Babel's Flow preset keeps. */
export function readFlowImports(text: string) {
  const { body } = parse(text, {
    sourceType: 'module',
    errorRecovery: true,
    plugins: ['jsx', ['flow', { all: true }]],
  }).program;
  const statements = body.flatMap((node) =>
    'source' in node && node.source ? [node as ImportDeclaration] : [],
  );
  const isType = (node: { importKind?: string; exportKind?: string }) =>
    /^type/.test(node.importKind ?? node.exportKind ?? '');
  const kept = statements.filter(
    (node) => !isType(node) && !(node.specifiers?.length && node.specifiers.every(isType)),
  );
  return {
    all: distinct(statements.map(({ source }) => source.value)),
    strong: distinct(kept.map(({ source }) => source.value)),
  };
}
