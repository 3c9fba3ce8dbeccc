// Rewrites a `from` statement as one statement for each module, in the layout of the original.
import type { TextEdit } from '../../../model/fixes.js';
import type { Span } from '../../../model/graph.js';
import {
  formatNameList,
  hasComment,
  type ListItem,
  type NameList,
  parseNameList,
} from '../../shared/name-list.js';
import { tokenize } from '../syntax/scanner.js';
import { splitTokens } from '../syntax/tokens.js';

export interface NameToWrite {
  /** Its place among the names of the original statement. */
  readonly index: number;
  readonly imported: string;
  readonly local: string;
}

const MAX_LINE_LENGTH = 79;

export function rewriteImport(
  text: string,
  span: Span,
  namesByModule: ReadonlyMap<string, readonly NameToWrite[]>,
): TextEdit {
  const { start = 0, end = 0 } = span;
  const { list, hasBrackets } = readNames(text.slice(start, end), span.line);
  const indent = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const statements = [...namesByModule].map(([module, names], index) => {
    const codes = new Map(names.map((name) => formatName(list, name)));
    const opening = `from ${module} import `;
    const oneLine = opening + [...codes.values()].join(', ');
    const hasComments = [...codes.keys()].some(hasComment) || (index === 0 && list.tail.includes('#'));
    const isShort = namesByModule.size > 1 && indent.length + oneLine.length <= MAX_LINE_LENGTH;
    if (!hasBrackets || (isShort && !hasComments)) return oneLine;
    return `${opening}(${formatNameList(list, codes, index === 0)})`;
  });

  const rest = /^.*/.exec(text.slice(end))?.[0] ?? '';
  if (indent.trim() !== '' || rest.trimStart().startsWith(';'))
    return { start, end, text: statements.join('; ') };
  // A linter's comment, such as `# noqa`, is needed on each of the new lines. Any other stays on the first.
  const repeated = /#\s*(?:noqa|type:|pylint:|pyright:)/.test(rest) ? rest : '';
  const lines = statements.map((statement, index) => statement + (index === 0 ? rest : repeated));
  return { start, end: end + rest.length, text: lines.join(`\n${indent}`) };
}

function readNames(statement: string, line: number): { list: NameList; hasBrackets: boolean } {
  const tokens = tokenize({ text: statement, line });
  const afterKeyword = tokens.slice(tokens.findIndex(({ text }) => text === 'import') + 1);
  const hasBrackets = afterKeyword[0]?.text === '(';
  const first = afterKeyword[0]?.start ?? 0;
  const inside = hasBrackets
    ? { start: first + 1, end: statement.length - 1 }
    : { start: first, end: statement.length };
  const names = splitTokens(hasBrackets ? afterKeyword.slice(1, -1) : afterKeyword, ',').flatMap((item) => {
    const last = item.at(-1);
    return last ? [{ start: item[0]?.start ?? 0, end: last.start + last.text.length }] : [];
  });
  return { list: parseNameList(statement, inside, names), hasBrackets };
}

function formatName(list: NameList, { index, imported, local }: NameToWrite): [ListItem, string] {
  const item = list.items[index] as ListItem;
  // `import a as a` marks a public re-export for type checkers, so it is kept.
  const needsAlias = imported !== local || /\sas\s/.test(item.code);
  return [item, needsAlias ? `${imported} as ${local}` : imported];
}
