// Lists the import and export statements of one file, as Babel reads them.
import type * as t from '@babel/types';
import { addTo } from '../../../common/collections.js';
import { SyntaxTree } from '../load-order/parse.js';
import { isComponent } from '../modules/file-kinds.js';

/** An `import`, or an `export { ... } from`. */
export type ImportStatement = t.ImportDeclaration | (t.ExportNamedDeclaration & { source: t.StringLiteral });

export interface ImportedName {
  readonly statement: ImportStatement;
  readonly node: ImportStatement['specifiers'][number];
  /** The name that the other file exports, or `*` for the whole module. */
  readonly imported: string;
  /** The name in this file. For a re-export, it is the name that this file exports. */
  readonly local: string;
  readonly isMarkedType: boolean;
}

/** What a name of a file stands for: a name of another file, or a declaration. */
export type Origin = ImportedName | Declaration;

export interface Declaration {
  /** For `export default 1`, this is the expression. */
  readonly declaration: t.Node;
  readonly isConstant: boolean;
}

const SCRIPT = /(<script\b(?:"[^"]*"|'[^']*'|[^>"'])*>)([\s\S]*?)<\/script>/g;
const FRONTMATTER = /^(\s*---)([\s\S]*?)\n---/g;

export class ModuleSyntax {
  readonly tree: SyntaxTree;
  readonly statements: ImportStatement[] = [];
  readonly stars: t.ExportAllDeclaration[] = [];
  /** A name has several origins when it is both a type and a value, or an overloaded function. */
  readonly locals = new Map<string, Origin[]>();
  readonly exports = new Map<string, Origin[]>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.tree = isComponent(path) ? parseComponent(path, text) : new SyntaxTree(path, text);
    const body = this.tree.program?.body ?? [];
    for (const statement of body) this.addDeclarations(statement);
    for (const statement of body) this.addExports(statement);
  }

  private addDeclarations(statement: t.Statement): void {
    if (statement.type === 'ImportDeclaration') {
      this.statements.push(statement);
      for (const name of listNames(statement)) addTo(this.locals, name.local, name);
    }
    const declaration = 'declaration' in statement ? statement.declaration : statement;
    for (const [name, origin] of listDeclarations(declaration)) addTo(this.locals, name, origin);
  }

  private addExports(statement: t.Statement): void {
    if (statement.type === 'ExportAllDeclaration') this.stars.push(statement);
    if (statement.type === 'ExportDefaultDeclaration')
      addTo(this.exports, 'default', { declaration: statement.declaration, isConstant: true });
    if (statement.type !== 'ExportNamedDeclaration') return;
    for (const [name, origin] of listDeclarations(statement.declaration)) addTo(this.exports, name, origin);
    if (statement.source) {
      this.statements.push(statement as ImportStatement);
      for (const name of listNames(statement as ImportStatement)) addTo(this.exports, name.local, name);
      return;
    }
    for (const specifier of statement.specifiers) {
      const origins =
        specifier.type === 'ExportSpecifier' ? this.locals.get(specifier.local.name) : undefined;
      for (const origin of origins ?? [{ declaration: specifier, isConstant: false }])
        addTo(this.exports, readName(specifier.exported), origin);
    }
  }
}

export function listNames(statement: ImportStatement): ImportedName[] {
  return statement.specifiers.map((node) => ({
    statement,
    node,
    imported: readImportedName(node),
    local: readName('exported' in node ? node.exported : node.local),
    isMarkedType: isMarkedType(statement) || isMarkedType(node),
  }));
}

export function isMarkedType(node: t.Node): boolean {
  if ('importKind' in node) return node.importKind === 'type' || node.importKind === 'typeof';
  return 'exportKind' in node && node.exportKind === 'type';
}

export function isTypeDeclaration({ declaration }: Declaration): boolean {
  return declaration.type === 'TSInterfaceDeclaration' || declaration.type === 'TSTypeAliasDeclaration';
}

function readImportedName(node: ImportedName['node']): string {
  if (node.type === 'ImportSpecifier') return readName(node.imported);
  if (node.type === 'ExportSpecifier') return readName(node.local);
  return node.type.includes('Namespace') ? '*' : 'default';
}

function readName(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

export function listDeclarations(node: t.Node | null | undefined): [name: string, origin: Declaration][] {
  if (node?.type === 'VariableDeclaration') {
    return node.declarations.flatMap((declaration) =>
      listPatternNames(declaration.id).map((name): [string, Declaration] => [
        name,
        { declaration, isConstant: node.kind === 'const' },
      ]),
    );
  }
  if (!node || !('id' in node) || node.id?.type !== 'Identifier') return [];
  return [[node.id.name, { declaration: node, isConstant: true }]];
}

export function listPatternNames(node: t.Node | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap(listPatternNames);
    case 'ArrayPattern':
      return node.elements.flatMap(listPatternNames);
    case 'ObjectProperty':
      return listPatternNames(node.value);
    case 'AssignmentPattern':
      return listPatternNames(node.left);
    case 'RestElement':
      return listPatternNames(node.argument);
    case 'TSParameterProperty':
      return listPatternNames(node.parameter);
    default:
      return [];
  }
}

/** Everything around a component's scripts is blanked, so that offsets and lines stay the same. */
function parseComponent(path: string, text: string): SyntaxTree {
  let code = '';
  let extension = path.endsWith('.astro') ? 'ts' : 'js';
  const scriptPattern = path.endsWith('.astro') ? FRONTMATTER : SCRIPT;
  for (const found of text.matchAll(scriptPattern)) {
    const [, opening = '', script = ''] = found;
    code += `${text.slice(code.length, found.index + opening.length - 1).replace(/[^\n]/g, ' ')};${script}`;
    extension = /\blang=["']?(tsx?)/.exec(opening)?.[1] ?? extension;
  }
  return new SyntaxTree(`${path}.${extension}`, code);
}
