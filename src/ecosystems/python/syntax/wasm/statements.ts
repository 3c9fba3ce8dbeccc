// Splits a file into statements, and records those that the caller wants.
import {
  getEnclosingKind,
  getPreviousKind,
  isInFunction,
  openBlock,
  recordOpenHeaders,
  recordStatement,
  startLine,
} from './blocks';
import { getLastTokenEnd, Purpose, readStatement } from './lexer';
import { countLine, ErrorKind, getLine, reportError, StatementKind } from './output';
import {
  byteAt,
  Character,
  classAt,
  FORM_FEED,
  isWordAt,
  NEWLINE,
  skipSpaces,
  skipToLineEnd,
  skipWord,
  TAB,
} from './source';

const TAB_WIDTH = 8;

/**
 * Records each import with the headers around it, and each `if` and `elif` outside functions.
 * With `wantsAll`, also every other statement outside functions, and each `global`.
 */
export function readFile(length: i32, wantsAll: bool): void {
  let position = 0;
  while (true) {
    const lineStart = position;
    position = skipSpaces(position);
    if (!isLineOver(position)) {
      startLine(measureIndent(lineStart, position));
      position = readLogicalLine(position, wantsAll);
    }
    position = skipToLineEnd(position);
    if (byteAt(position) === 0) break;
    position++;
    countLine();
  }
  if (position < length) reportError(ErrorKind.InvalidCharacter, getLine());
  startLine(0);
}

function isLineOver(position: i32): bool {
  const character = classAt(position);
  return character === Character.Newline || character === Character.Comment || character === Character.End;
}

function measureIndent(lineStart: i32, end: i32): i32 {
  let indent = 0;
  for (let position = lineStart; position < end; position++) {
    const byte = byteAt(position);
    if (byte === TAB) indent += TAB_WIDTH - (indent % TAB_WIDTH);
    else if (byte === FORM_FEED) indent = 0;
    else indent++;
  }
  return indent;
}

function readLogicalLine(lineStart: i32, wantsAll: bool): i32 {
  let position = skipJoinedSpaces(lineStart);
  while (!isLineOver(position)) {
    const start = position;
    const line = getLine();
    let kind = classifyStatement(start);
    position = readStatement(start, kind >= StatementKind.If ? Purpose.SkipHeader : Purpose.SkipStatement);
    const end = getLastTokenEnd();
    // `match` is a keyword only where its line ends in a colon.
    const endsInColon = end > start && classAt(end - 1) === Character.Colon;
    if (endsInColon && isWordAt(start, 'match')) kind = StatementKind.Match;
    else if (endsInColon) reportError(ErrorKind.StrayColon, line);
    else if (kind >= StatementKind.If && classAt(position) !== Character.Colon)
      reportError(ErrorKind.MissingColon, line);

    if (!isLineOver(position)) position = skipJoinedSpaces(position + 1);
    const isWanted = shouldRecord(kind, wantsAll);
    if (kind >= StatementKind.If) {
      openBlock(kind, start, end, line, !isLineOver(position));
      if (isWanted) recordOpenHeaders();
    } else if (isWanted) recordStatement(kind, start, end, line);
  }
  return position;
}

function skipJoinedSpaces(start: i32): i32 {
  let position = skipSpaces(start);
  while (classAt(position) === Character.Backslash && byteAt(position + 1) === NEWLINE) {
    countLine();
    position = skipSpaces(position + 2);
  }
  return position;
}

function shouldRecord(kind: StatementKind, wantsAll: bool): bool {
  if (kind === StatementKind.Import) return true;
  if (isInFunction()) return wantsAll && kind === StatementKind.Global;
  return wantsAll || kind === StatementKind.If || kind === StatementKind.Elif;
}

function classifyStatement(start: i32): StatementKind {
  const end = skipWord(start);
  // Looking at the length first spares most comparisons.
  switch (end - start) {
    case 2:
      if (isWordAt(start, 'if')) return StatementKind.If;
      break;
    case 3:
      if (isWordAt(start, 'def')) return StatementKind.Function;
      if (isWordAt(start, 'for')) return StatementKind.For;
      if (isWordAt(start, 'try')) return StatementKind.Try;
      break;
    case 4:
      if (isWordAt(start, 'from')) return StatementKind.Import;
      if (isWordAt(start, 'with')) return StatementKind.With;
      if (isWordAt(start, 'elif')) return StatementKind.Elif;
      if (isWordAt(start, 'else')) return classifyElse();
      if (isWordAt(start, 'case') && getEnclosingKind() === StatementKind.Match) return StatementKind.Case;
      if (isWordAt(start, 'lazy') && isFollowedByImport(end)) return StatementKind.Import;
      break;
    case 5:
      if (isWordAt(start, 'class')) return StatementKind.Class;
      if (isWordAt(start, 'while')) return StatementKind.While;
      if (isWordAt(start, 'async')) return classifyAsync(skipSpaces(end));
      break;
    case 6:
      if (isWordAt(start, 'import')) return StatementKind.Import;
      if (isWordAt(start, 'except')) return StatementKind.Except;
      if (isWordAt(start, 'global')) return StatementKind.Global;
      break;
    case 7:
      if (isWordAt(start, 'finally')) return StatementKind.Finally;
      break;
  }
  return StatementKind.Other;
}

function isFollowedByImport(position: i32): bool {
  const next = skipSpaces(position);
  return isWordAt(next, 'import') || isWordAt(next, 'from');
}

function classifyAsync(next: i32): StatementKind {
  if (isWordAt(next, 'for')) return StatementKind.For;
  if (isWordAt(next, 'with')) return StatementKind.With;
  // In old code, `async` can be the name of a variable.
  return isWordAt(next, 'def') || classAt(next) === Character.Backslash
    ? StatementKind.Function
    : StatementKind.Other;
}

function classifyElse(): StatementKind {
  const previous = getPreviousKind();
  if (previous === StatementKind.If || previous === StatementKind.Elif) return StatementKind.Else;
  return previous === StatementKind.Except ? StatementKind.TryElse : StatementKind.LoopElse;
}
