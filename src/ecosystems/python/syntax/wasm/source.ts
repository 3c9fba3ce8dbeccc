// Holds the text being scanned. It has one byte for each character, its lines end in \n, and zeros follow it.

/** The address of the text. The scanner's tables and stacks lie below it, and its output above. */
export const SOURCE = 0x20000;

/** `Word` and all after it are plain: they cannot start or end a string, a bracket or a statement. */
export const enum Character {
  Invalid,
  End,
  Newline,
  Comment,
  Backslash,
  Quote,
  OpeningBracket,
  ClosingBracket,
  Colon,
  Semicolon,
  /** A letter, a digit, an underscore, or anything outside ASCII. */
  Word,
  Space,
  /** A dot or a comma. */
  Separator,
  Operator,
}

export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const FORM_FEED = 0x0c;
export const EQUALS = 0x3d;
export const BACKSLASH = 0x5c;
export const OPENING_BRACE = 0x7b;
export const CLOSING_BRACE = 0x7d;

const CLASSES = memory.data(256);

function classify(characters: string, kind: Character): void {
  for (let index = 0; index < characters.length; index++)
    store<u8>(CLASSES + characters.charCodeAt(index), kind);
}

memory.fill(CLASSES + 128, Character.Word as u8, 128);
classify('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_', Character.Word);
classify(' \t\f', Character.Space);
classify('\n', Character.Newline);
classify('#', Character.Comment);
classify('\\', Character.Backslash);
classify('"\'', Character.Quote);
classify('([{', Character.OpeningBracket);
classify(')]}', Character.ClosingBracket);
classify(':', Character.Colon);
classify(';', Character.Semicolon);
classify('.,', Character.Separator);
classify('+-*/%&|^~<>=!@', Character.Operator);
classify('\0', Character.End);

export function byteAt(position: i32): i32 {
  return load<u8>(SOURCE + position);
}

export function classAt(position: i32): Character {
  return load<u8>(CLASSES + byteAt(position));
}

export function skipWord(start: i32): i32 {
  let position = start;
  while (classAt(position) === Character.Word) position++;
  return position;
}

export function skipPlainCharacters(start: i32): i32 {
  let position = start;
  while (classAt(position) >= Character.Word) position++;
  return position;
}

export function skipSpaces(start: i32): i32 {
  let position = start;
  while (classAt(position) === Character.Space) position++;
  return position;
}

/** Returns the position of the next line break, or the end of the text. */
export function skipToLineEnd(start: i32): i32 {
  let position = start;
  while (byteAt(position) !== NEWLINE && byteAt(position) !== 0) position++;
  return position;
}

export function isWordAt(position: i32, word: string): bool {
  for (let index = 0; index < word.length; index++) {
    if (byteAt(position + index) !== word.charCodeAt(index)) return false;
  }
  return classAt(position + word.length) !== Character.Word;
}
