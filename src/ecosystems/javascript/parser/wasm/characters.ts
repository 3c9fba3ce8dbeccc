import { codeAt, spells } from './text';
import { KEYWORDS, Token } from './tokens';

export const WORD = 1;
export const DIGIT = 2;
export const SPACE = 4;
/** A token of one character that never joins with the next. */
export const SINGLE = 8;
export const NEWLINE = 10;
export const SLOTS = 4096;

const CLASSES = memory.data(128);
/** By slot, a keyword's token. One whose slot is taken has the next free one. */
const KEYWORD_TOKENS = memory.data(SLOTS);

function classify(characters: string, kind: i32): void {
  for (let at = 0; at < characters.length; at++) store<u8>(CLASSES + characters.charCodeAt(at), kind);
}

classify('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$#\\', WORD);
classify('0123456789', DIGIT);
classify(' \t\n\v\f\r', SPACE);
classify('()[]{},;:~@<>`', SINGLE);

for (let at = 0; at < KEYWORDS.length; at++) {
  const word = KEYWORDS[at];
  const length = word.length;
  let slot = mix(word.charCodeAt(0), word.charCodeAt(length >> 1), word.charCodeAt(length - 1), length);
  while (load<u8>(KEYWORD_TOKENS + slot) !== 0) slot = (slot + 1) % SLOTS;
  store<u8>(KEYWORD_TOKENS + slot, Token.Break + at);
}

export function classOf(code: i32): i32 {
  if (code < 128) return load<u8>(CLASSES + code);
  return isWideSpace(code) ? SPACE : WORD;
}

function isWideSpace(code: i32): bool {
  if (code < 0x2000) return code === 0x85 || code === 0xa0 || code === 0x1680;
  if (code < 0x2030) return code < 0x200c || code === 0x2028 || code === 0x2029 || code === 0x202f;
  return code === 0x205f || code === 0x3000 || code === 0xfeff;
}

export function wordEnd(from: i32): i32 {
  let at = from;
  while ((classOf(codeAt(at)) & (WORD | DIGIT)) !== 0) at++;
  return at;
}

/** A hash that needs no pass over the word. */
export function slotOf(start: i32, end: i32): i32 {
  return mix(codeAt(start), codeAt((start + end) >> 1), codeAt(end - 1), end - start);
}

function mix(first: i32, middle: i32, last: i32, length: i32): i32 {
  return (first * 1931 + middle * 257 + last * 37 + length * 11) & (SLOTS - 1);
}

export function tokenOfWord(start: i32, end: i32): Token {
  for (let slot = slotOf(start, end); load<u8>(KEYWORD_TOKENS + slot) !== 0; slot = (slot + 1) % SLOTS) {
    const token: Token = load<u8>(KEYWORD_TOKENS + slot);
    if (spells(KEYWORDS[token - Token.Break], start, end)) return token;
  }
  return Token.Name;
}
