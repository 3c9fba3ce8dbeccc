// Writes the text of import statements in the style of an existing one.
import type { TextEdit } from '../../../model/fixes.js';
import {
  formatNameList,
  hasComment,
  type ListItem,
  type NameList,
  parseNameList,
} from '../../shared/name-list.js';
import type { ImportedName, ImportStatement } from './syntax.js';

/** A name of the existing statement, with the name by which it is imported after the edit. */
export interface NameToWrite {
  readonly name: ImportedName;
  readonly imported: string;
}

export interface StatementToWrite {
  readonly names: readonly NameToWrite[];
  readonly specifier: string;
  /** The statement is written as `import type`. */
  readonly isType: boolean;
}

const MAX_LINE_LENGTH = 80;
const PLAIN_START = /^(?:import|export)\s*(?:[\p{ID_Continue}$]+\s*,?\s*)?(?:\{|from\s*$)/u;
const PLAIN_END = /\}\s*from\s*$/;
const REST_OF_LINE = /^[ \t]*(?:\/\*(?:(?!\*\/).)*\*\/[ \t]*)*(?:\/\/.*)?$/;
const TYPE_ERROR_COMMENT = /@ts-(?:expect-error|ignore)|\$Flow(?:FixMe|ExpectedError)/;
const LINTER_COMMENT = /-(?:disable-next-line|ignore)\b/;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export class StatementText {
  /** This is false when the statement has comments outside its braces, which a rewrite would lose. */
  readonly isRewritable: boolean;
  private readonly start: number;
  private readonly end: number;
  private readonly list: NameList;
  private readonly itemsByNode: ReadonlyMap<unknown, ListItem | undefined>;

  constructor(
    private readonly text: string,
    private readonly statement: ImportStatement,
  ) {
    this.start = statement.start as number;
    // In code without semicolons, one may stand at the start of a later line. It belongs to that line.
    const afterSource = text.slice(statement.source.end as number, statement.end as number);
    this.end = (afterSource.includes('\n') ? statement.source.end : statement.end) as number;
    const clause = text.slice(this.start, statement.source.start as number);
    const opening = PLAIN_START.exec(clause)?.[0] ?? '';
    const closing = clause.search(PLAIN_END);
    this.isRewritable =
      opening !== '' && opening.endsWith('{') === (closing !== -1) && /^(?:\s*;)?$/.test(afterSource);
    const nodes = statement.specifiers.filter(
      ({ type }) => type === 'ImportSpecifier' || type === 'ExportSpecifier',
    );
    const inside = {
      start: this.start + opening.length,
      end: this.start + Math.max(opening.length, closing),
    };
    const ranges = nodes.map(({ start, end }) => ({ start: start as number, end: end as number }));
    this.list = parseNameList(text, inside, ranges);
    this.itemsByNode = new Map(nodes.map((node, index) => [node, this.list.items[index]]));
  }

  /** A comment after the last name belongs to no name. */
  private get hasTailComment(): boolean {
    return this.list.tail.trim() !== '';
  }

  /** After an edit, the error that the comment above hides could be gone, or be on another line. */
  get hidesTypeError(): boolean {
    return TYPE_ERROR_COMMENT.test(this.readLineAbove());
  }

  /** Removing the statement would leave its comment to the next one. */
  get hasOwnComment(): boolean {
    return (
      this.hasTailComment ||
      /^\s*\/[/*]/.test(this.readRestOfLine()) ||
      LINTER_COMMENT.test(this.readLineAbove())
    );
  }

  hasComment({ node }: ImportedName): boolean {
    const item = this.itemsByNode.get(node);
    return item !== undefined && hasComment(item);
  }

  /** Replaces the statement with these. The first takes its place, with the comments on and above its line. */
  replace([first, ...others]: readonly StatementToWrite[]): TextEdit[] {
    const { text, start, end } = this;
    const lineStart = text.lastIndexOf('\n', start) + 1;
    const rest = this.readRestOfLine();
    const isLastOnLine = REST_OF_LINE.test(rest);
    if (!first) {
      const isAlone = rest.trim() === '' && text.slice(lineStart, start).trim() === '';
      const wholeLine = { start: lineStart, end: Math.min(text.length, end + rest.length + 1) };
      return [{ ...(isAlone ? wholeLine : { start, end }), text: '' }];
    }
    const indent = /^[ \t]*/.exec(text.slice(lineStart, start))?.[0] ?? '';
    const added = others.map((statement) => `\n${indent}${this.format(statement, false)}`).join('');
    const kept = isLastOnLine ? rest : '';
    return [{ start, end: end + kept.length, text: this.format(first, true) + kept + added }];
  }

  /** Adds names at the end of the braces. Returns `undefined` when a comment is in the way or there is no name. */
  append(names: readonly NameToWrite[]): TextEdit | undefined {
    const last = this.list.items.at(-1);
    if (!this.isRewritable || !last || hasComment(last)) return undefined;
    const end = this.statement.specifiers.at(-1)?.end as number;
    const separator = last.before.includes('\n') ? last.before : ' ';
    return { start: end, end, text: names.map((name) => `,${separator}${formatName(name, false)}`).join('') };
  }

  private readRestOfLine(): string {
    return /^.*/.exec(this.text.slice(this.end))?.[0] ?? '';
  }

  private readLineAbove(): string {
    return this.text.slice(0, this.start).split('\n').at(-2) ?? '';
  }

  private format({ names, specifier, isType }: StatementToWrite, isOriginal: boolean): string {
    const { text, statement, list } = this;
    const keyword = (statement.type === 'ImportDeclaration' ? 'import' : 'export') + (isType ? ' type' : '');
    const quote = text[statement.source.start as number];
    const ending = ` from ${quote}${specifier}${quote}${text.slice(statement.source.end as number, this.end)}`;
    const [only] = names;
    if (only?.imported === '*') return `${keyword} * as ${only.name.local}${ending}`;

    const canBeBare = ({ name, imported }: NameToWrite): boolean =>
      imported === 'default' &&
      keyword.startsWith('import') &&
      !this.hasComment(name) &&
      (isType || !name.isMarkedType);
    // TypeScript allows no `import type A, { B }`.
    const bare = isType && names.length > 1 ? undefined : names.find(canBeBare);
    const braced = names.filter((name) => name !== bare);
    const tailComment = isOriginal && this.hasTailComment;
    if (bare && braced.length === 0 && !tailComment) return `${keyword} ${bare.name.local}${ending}`;
    const opening = bare ? `${keyword} ${bare.name.local}, {` : `${keyword} {`;

    const padding = list.items[0]?.before === '' ? '' : ' ';
    const codes = braced.map((name) => formatName(name, isType));
    const oneLine = `${opening}${padding}${codes.join(', ')}${padding}}${ending}`;
    const hasComments = tailComment || braced.some(({ name }) => this.hasComment(name));
    const keepsLayout = isOriginal && specifier === statement.source.value;
    const isShort = braced.length === 1 || oneLine.length <= MAX_LINE_LENGTH;
    if (!hasComments && ((isShort && !keepsLayout) || list.items.length === 0)) return oneLine;

    const codesByItem = new Map<ListItem, string>();
    let unlisted = '';
    for (const name of braced) {
      const item = this.itemsByNode.get(name.name.node);
      if (item) codesByItem.set(item, formatName(name, isType));
      else unlisted += `${padding}${formatName(name, isType)},`;
    }
    return `${opening}${unlisted}${formatNameList(list, codesByItem, isOriginal)}}${ending}`;
  }
}

function formatName({ name, imported }: NameToWrite, isInTypeStatement: boolean): string {
  const quoteIfNeeded = (word: string): string => (IDENTIFIER.test(word) ? word : JSON.stringify(word));
  const code =
    imported === name.local
      ? quoteIfNeeded(imported)
      : `${quoteIfNeeded(imported)} as ${quoteIfNeeded(name.local)}`;
  if (!name.isMarkedType || isInTypeStatement) return code;
  return `${'importKind' in name.node ? name.node.importKind : 'type'} ${code}`;
}
