// Finds where top-level items start, passing over comments and literals. Every step moves forward.

const LANDMARK = /--|\{-|"""|["']|\[glsl\||\n(?=\S)/g;
// Passes over plain code and simple strings in one call. The bound keeps the engine's stack small.
const PLAIN = /(?:[^\n"'{[-]+|\n(?!\S)|-(?!-)|\{(?!-)|\[(?!g)|"[^"\\\n]+"){0,1000}/y;
const COMMENT_MARK = /\{-|-\}/g;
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
  const note = (start: number): void => {
    if (!text.startsWith('--', start) && !text.startsWith('{-', start)) items.push(start);
  };
  if (/^\S/.test(text)) note(0);
  LANDMARK.lastIndex = 0;
  for (let match = nextLandmark(text); match; match = nextLandmark(text)) {
    const inside = LANDMARK.lastIndex;
    if (match[0] === '\n') note(inside);
    else {
      const end = endOf(text, match[0], inside);
      if (end === -1) return { items, unclosed: match.index };
      LANDMARK.lastIndex = end;
    }
  }
  return { items };
}

function nextLandmark(text: string): RegExpExecArray | null {
  PLAIN.lastIndex = LANDMARK.lastIndex;
  PLAIN.test(text);
  LANDMARK.lastIndex = PLAIN.lastIndex;
  return LANDMARK.exec(text);
}

/** The next word or dotted name at or after `from`, past white space and comments. '' before anything else. */
export function nextWord(text: string, from: number, limit: number): { word: string; end: number } {
  for (let at = from; at !== -1 && at < limit; ) {
    SPACE.lastIndex = at;
    SPACE.test(text);
    at = SPACE.lastIndex;
    const opening = text.slice(at, at + 2);
    if (opening === '--' || opening === '{-') at = endOf(text, opening, at + 2);
    else if (at < limit) {
      WORD.lastIndex = at;
      WORD.test(text);
      return { word: text.slice(at, WORD.lastIndex), end: WORD.lastIndex };
    }
  }
  return { word: '', end: limit };
}

/** The offset after the comment or literal whose content starts at `inside`, or -1 when it never closes. */
function endOf(text: string, opening: string, inside: number): number {
  if (opening === '{-') return endOfBlockComment(text, inside);
  if (opening === '--') {
    const lineEnd = text.indexOf('\n', inside);
    return lineEnd === -1 ? text.length : lineEnd;
  }
  if (opening === '[glsl|') {
    const closing = text.indexOf('|]', inside);
    return closing === -1 ? -1 : closing + 2;
  }
  for (let at = inside; at < text.length; at++) {
    IN_LITERAL.lastIndex = at;
    IN_LITERAL.test(text);
    at = IN_LITERAL.lastIndex;
    if (text[at] === '\\') at++;
    else if (text[at] === opening[0] && text.startsWith(opening, at)) return at + opening.length;
    else if (text[at] === '\n' && opening.length === 1) return at;
  }
  return opening.length === 1 ? text.length : -1;
}

function endOfBlockComment(text: string, inside: number): number {
  COMMENT_MARK.lastIndex = inside;
  for (let depth = 1; depth > 0; ) {
    const mark = COMMENT_MARK.exec(text);
    if (!mark) return -1;
    depth += mark[0] === '{-' ? 1 : -1;
  }
  return COMMENT_MARK.lastIndex;
}
