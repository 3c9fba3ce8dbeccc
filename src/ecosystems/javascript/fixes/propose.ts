// Proposes the edits that stop one file from loading another.
import { groupBy } from '../../../common/collections.js';
import {
  type ImportChange,
  type ImportFix,
  isRefusal,
  type Load,
  type Refusal,
  type TextEdit,
} from '../../../model/fixes.js';
import type { Edge, Unit } from '../../../model/graph.js';
import { isComponent } from '../modules/file-kinds.js';
import { type Definitions, isReachedAsType } from './definitions.js';
import type { Project } from './project.js';
import { type Redirect, Redirects } from './redirects.js';
import { StatementText, type StatementToWrite } from './statement-text.js';
import {
  type ImportedName,
  type ImportStatement,
  isMarkedType,
  isTypeDeclaration,
  listNames,
} from './syntax.js';

interface StatementFix {
  readonly edits: TextEdit[];
  readonly loads: Load[];
  readonly changes: ImportChange[];
}

const IMPORT_ALIAS = /\bimport\s+[\p{ID_Continue}$]+\s*=\s*([\p{ID_Continue}$]+)/gu;

export class Proposer {
  private readonly redirects: Redirects;

  constructor(
    private readonly project: Project,
    private readonly definitions: Definitions,
  ) {
    this.redirects = new Redirects(project);
  }

  propose(from: Unit, to: Unit): ImportFix | Refusal {
    const parts: StatementFix[] = [];
    for (const edge of from.edges.filter((one) => one.kind === 'load' && one.to === to.name)) {
      const part = this.fixEdge(edge, to.path);
      if (isRefusal(part)) return part;
      parts.push(part);
    }
    return {
      from: from.name,
      to: to.name,
      path: from.path,
      edits: parts.flatMap(({ edits }) => edits),
      loads: parts.flatMap(({ loads }) => loads),
      changes: parts.flatMap(({ changes }) => changes),
    };
  }

  private fixEdge({ path, span: { start = -1 } }: Edge, target: string): StatementFix | Refusal {
    const syntax = this.project.parse(path);
    if (!syntax.tree.program) return { code: 'uneditable-file', reason: 'The file could not be parsed.' };
    const statement = syntax.statements.find(
      (one) => (one.start as number) <= start && start < (one.end as number),
    );
    if (!statement) {
      const isStar = syntax.stars.some(
        (one) => (one.start as number) <= start && start < (one.end as number),
      );
      if (isStar) return { code: 'needs-value', reason: 'The file re-exports all of that module.' };
      return {
        code: 'unsupported-import',
        reason: 'Only import statements are edited, not require() or import().',
      };
    }
    const names = listNames(statement);
    if (names.length === 0)
      return { code: 'needs-value', reason: 'The module is imported for its side effects.' };

    const redirects: Redirect[] = [];
    for (const name of names.filter((one) => this.isValue(path, one, target))) {
      const redirect = this.redirect(path, name, target);
      if (isRefusal(redirect)) return redirect;
      redirects.push(redirect);
    }
    return this.rewrite(path, statement, redirects.sort(compareOrder));
  }

  /** Tells whether the name is still there after compilation, if unused imports are dropped. */
  private isValue(path: string, name: ImportedName, target: string): boolean {
    if (name.isMarkedType) return false;
    const use = this.findUse(path, name);
    if (use !== 'passed-on') return use === 'value';
    const definition = this.definitions.find(target, name.imported);
    if (!definition) return true;
    const { declarations } = definition;
    return (
      !isReachedAsType(definition) && (declarations.length === 0 || !declarations.every(isTypeDeclaration))
    );
  }

  /** A name is passed on when it is exported again or appears in decorator metadata. */
  private findUse(
    path: string,
    { statement, imported, local }: ImportedName,
  ): 'value' | 'passed-on' | 'type' {
    if (!this.project.parse(path).tree.isTypeScript) return 'value';
    if (statement.type !== 'ImportDeclaration') return 'passed-on';
    if (this.project.keepsUnusedImports(path) && isAliased(this.project.parse(path).text, local))
      return 'value';
    const found = this.project
      .scanImports(path)
      .find(({ offset, form }) => form === 'import' && offset >= (statement.start as number));
    if (!found || found.loads === 'always' || found.used?.includes(imported)) return 'value';
    return found.forwarded?.includes(imported) ? 'passed-on' : 'type';
  }

  private redirect(path: string, name: ImportedName, target: string): Redirect | Refusal {
    if (name.imported === '*') {
      return {
        code: 'unsupported-import',
        reason: `${name.local} is the whole module. Import names one by one.`,
      };
    }
    const definition = this.definitions.find(target, name.imported);
    if (!definition) {
      return { code: 'unknown-definition', reason: `No single export statement defines ${name.imported}.` };
    }
    if (definition.hops.length > 0) return this.redirects.find(path, name, definition);
    const isExported = [...this.project.parse(path).exports.values()]
      .flat()
      .some((origin) => 'node' in origin && origin.node === name.node);
    if (this.findUse(path, name) === 'passed-on' && !isExported) {
      return { code: 'decorator-metadata', reason: `Decorator metadata needs ${name.local} as a value.` };
    }
    return { code: 'needs-value', reason: `${name.local} is used as a value, and that module defines it.` };
  }

  private rewrite(
    path: string,
    statement: ImportStatement,
    redirects: readonly Redirect[],
  ): StatementFix | Refusal {
    const { source } = statement;
    const text = new StatementText(this.project.parse(path).text, statement);
    if (text.hidesTypeError)
      return { code: 'unsupported-import', reason: 'A comment hides a type error of this statement.' };
    const line = statement.loc?.start.line as number;
    const rest = listNames(statement).filter((name) => !redirects.some((one) => one.name.node === name.node));
    const fix: StatementFix = { edits: [], loads: [], changes: [] };
    const statements: StatementToWrite[] = [];
    if (rest.length > 0) {
      const isType = this.project.keepsUnusedImports(path);
      const names = rest.map((name) => ({ name, imported: name.imported }));
      statements.push({ names, specifier: source.value, isType });
      if (isType)
        fix.changes.push({
          kind: 'mark-type',
          path,
          line,
          names: rest.map(({ local }) => local),
          specifier: source.value,
        });
    }
    // A whole module cannot share a statement with other names.
    const groups = groupBy(redirects, (one) => (one.imported === '*' ? one : one.specifier));
    for (const names of groups.values()) {
      const { specifier, target } = names[0] as Redirect;
      names.sort((left, right) => (left.name.node.start as number) - (right.name.node.start as number));
      const merged = this.mergeIntoExisting(path, text, names);
      if (merged) fix.edits.push(merged.edit);
      else statements.push({ names, specifier, isType: false });
      const module = this.project.unitsByPath.get(target ?? '')?.name;
      if (module !== undefined)
        fix.loads.push({ module, position: merged?.position ?? (statement.start as number) });
      fix.changes.push({
        kind: 'redirect',
        path,
        line,
        names: names.map(({ name }) => name.local),
        specifier,
      });
    }

    const [only] = statements;
    const keepsNames =
      statements.length === 1 &&
      only?.names.length === statement.specifiers.length &&
      only.names.every(({ name, imported }) => name.imported === imported);
    if (keepsNames && !only.isType) {
      fix.edits.push({
        start: (source.start as number) + 1,
        end: (source.end as number) - 1,
        text: only.specifier,
      });
    } else if (keepsNames && canJustAddType(statement)) {
      const afterKeyword = (statement.start as number) + 'import'.length;
      const isSpaced = this.project.parse(path).text[afterKeyword] === ' ';
      fix.edits.push({ start: afterKeyword, end: afterKeyword, text: isSpaced ? ' type' : ' type ' });
    } else if (text.isRewritable && !rest.some(({ imported }) => imported === '*')) {
      fix.edits.push(...text.replace(statements));
    } else {
      return {
        code: 'unsupported-import',
        reason: 'The statement must be split, and its form or its comments prevent that.',
      };
    }
    return fix;
  }

  /** Adds the names to an import that the file already has, unless another fix could rewrite that one. */
  private mergeIntoExisting(
    path: string,
    own: StatementText,
    names: readonly Redirect[],
  ): { edit: TextEdit; position: number } | undefined {
    const { target, name } = names[0] as Redirect;
    const isPlain = (one: Redirect): boolean => one.imported !== '*' && !own.hasComment(one.name);
    if (target === undefined || isComponent(path) || own.hasOwnComment || !names.every(isPlain))
      return undefined;
    const syntax = this.project.parse(path);
    const keepsLoading = (other: ImportedName): boolean =>
      this.isValue(path, other, target) && this.definitions.find(target, other.imported)?.hops.length === 0;
    const existing = syntax.statements.find(
      (statement) =>
        statement.type === name.statement.type &&
        !isMarkedType(statement) &&
        !statement.source.value.includes('?') &&
        this.project.resolve(path, statement.source.value) === target &&
        listNames(statement).some(keepsLoading),
    );
    const edit = existing && new StatementText(syntax.text, existing).append(names);
    return edit && { edit, position: existing.start as number };
  }
}

/** TypeScript allows no `import Shape = Geometry.Shape` when `Geometry` is imported as a type. */
function isAliased(text: string, local: string): boolean {
  return [...text.matchAll(IMPORT_ALIAS)].some(([, root]) => root === local);
}

/** TypeScript allows neither `import type { type A }` nor `import type A, { B }`. */
function canJustAddType({ specifiers }: ImportStatement): boolean {
  const mixesForms = specifiers.length > 1 && specifiers[0]?.type === 'ImportDefaultSpecifier';
  return !mixesForms && !specifiers.some(isMarkedType);
}

function compareOrder({ order: left }: Redirect, { order: right }: Redirect): number {
  const index = left.findIndex((offset, position) => offset !== right[position]);
  return (left[index] ?? 0) - (right[index] ?? 0);
}
