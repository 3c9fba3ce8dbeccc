// Finds where top-level items start, skipping comments and literals. It never goes back, so it takes linear time.

/** Matches the opening of a comment or a literal, or the line break before a token in column 1. */
const DELIMITER = /--|\{-|"""|["']|\[glsl\||\n(?=\S)/g;
// This skips plain code and simple strings in one call. The bound keeps the regular expression's stack small.
const PLAIN = /(?:[^\n"'{[-]+|\n(?!\S)|-(?!-)|\{(?!-)|\[(?!g)|"[^"\\\n]+"){0,1000}/y;
const COMMENT_DELIMITER = /\{-|-\}/g;
const IN_LITERAL = /[^\\"'\n]*/y;
const SPACE = /\s*/y;
const WORD = /[\p{L}\p{N}_.]*/uy;

export interface Outline {
  /** Offsets of the tokens in column 1. */
  readonly items: readonly number[];
  /** Where a comment or literal opens that runs to the end of the file. */
  readonly unclosed?: number;
}

export function findItems(text: string): Outline {
  const items: number[] = [];
  const addItem = (start: number): void => {
    if (!text.startsWith('--', start) && !text.startsWith('{-', start)) items.push(start);
  };
  if (/^\S/.test(text)) addItem(0);

  let match = findNextDelimiter(text, 0);
  while (match) {
    const [delimiter] = match;
    let offset = match.index + delimiter.length;
    if (delimiter === '\n') addItem(offset);
    else offset = findEnd(text, delimiter, offset);
    if (offset === -1) return { items, unclosed: match.index };
    match = findNextDelimiter(text, offset);
  }
  return { items };
}

function findNextDelimiter(text: string, from: number): RegExpExecArray | null {
  PLAIN.lastIndex = from;
  PLAIN.test(text);
  DELIMITER.lastIndex = PLAIN.lastIndex;
  return DELIMITER.exec(text);
}

/** Returns the next word or dotted name, skipping white space and comments. The word is '' when something else is next. */
export function readNextWord(text: string, from: number, limit: number): { word: string; end: number } {
  let offset = from;
  while (offset !== -1 && offset < limit) {
    SPACE.lastIndex = offset;
    SPACE.test(text);
    offset = SPACE.lastIndex;
    const opening = text.slice(offset, offset + 2);
    if (opening === '--' || opening === '{-') offset = findEnd(text, opening, offset + 2);
    else if (offset < limit) {
      WORD.lastIndex = offset;
      WORD.test(text);
      return { word: text.slice(offset, WORD.lastIndex), end: WORD.lastIndex };
    }
  }
  return { word: '', end: limit };
}

/** Returns the offset after the comment or literal whose content starts at `inside`, or -1 when it never closes. */
function findEnd(text: string, opening: string, inside: number): number {
  if (opening === '{-') return findEndOfBlockComment(text, inside);
  if (opening === '--') {
    const lineEnd = text.indexOf('\n', inside);
    return lineEnd === -1 ? text.length : lineEnd;
  }
  if (opening === '[glsl|') {
    const closing = text.indexOf('|]', inside);
    return closing === -1 ? -1 : closing + 2;
  }
  for (let offset = inside; offset < text.length; offset++) {
    IN_LITERAL.lastIndex = offset;
    IN_LITERAL.test(text);
    offset = IN_LITERAL.lastIndex;
    if (text[offset] === '\\') offset++;
    else if (text[offset] === opening[0] && text.startsWith(opening, offset)) return offset + opening.length;
    else if (text[offset] === '\n' && opening.length === 1) return offset;
  }
  return opening.length === 1 ? text.length : -1;
}

function findEndOfBlockComment(text: string, inside: number): number {
  COMMENT_DELIMITER.lastIndex = inside;
  let depth = 1;
  while (depth > 0) {
    const delimiter = COMMENT_DELIMITER.exec(text);
    if (!delimiter) return -1;
    depth += delimiter[0] === '{-' ? 1 : -1;
  }
  return COMMENT_DELIMITER.lastIndex;
}
