import { codeAt, textEquals } from './text';
import { KEYWORDS, Token } from './tokens';

export const WORD = 1;
export const DIGIT = 2;
export const SPACE = 4;
/** This is the class of characters that are always a whole token. */
export const SINGLE = 8;
export const NEWLINE = 10;
export const SLOTS = 4096;

const CLASSES = memory.data(128);
/** This hash table holds the tokens of keywords. A keyword whose slot is taken uses the next free one. */
const KEYWORD_TOKENS = memory.data(SLOTS);

function classify(characters: string, kind: i32): void {
  for (let index = 0; index < characters.length; index++)
    store<u8>(CLASSES + characters.charCodeAt(index), kind);
}

classify('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$#\\', WORD);
classify('0123456789', DIGIT);
classify(' \t\n\v\f\r', SPACE);
classify('()[]{},;:~@<>`', SINGLE);

for (let index = 0; index < KEYWORDS.length; index++) {
  const word = KEYWORDS[index];
  const length = word.length;
  let slot = mix(word.charCodeAt(0), word.charCodeAt(length >> 1), word.charCodeAt(length - 1), length);
  while (load<u8>(KEYWORD_TOKENS + slot) !== 0) slot = (slot + 1) % SLOTS;
  store<u8>(KEYWORD_TOKENS + slot, Token.Break + index);
}

export function characterClass(code: i32): i32 {
  if (code < 128) return load<u8>(CLASSES + code);
  return isWideSpace(code) ? SPACE : WORD;
}

function isWideSpace(code: i32): bool {
  if (code < 0x2000) return code === 0x85 || code === 0xa0 || code === 0x1680;
  if (code < 0x2030) return code < 0x200c || code === 0x2028 || code === 0x2029 || code === 0x202f;
  return code === 0x205f || code === 0x3000 || code === 0xfeff;
}

export function wordEnd(from: i32): i32 {
  let offset = from;
  while ((characterClass(codeAt(offset)) & (WORD | DIGIT)) !== 0) offset++;
  return offset;
}

/** Returns a hash of the word that reads only three of its characters. */
export function quickHash(start: i32, end: i32): i32 {
  return mix(codeAt(start), codeAt((start + end) >> 1), codeAt(end - 1), end - start);
}

function mix(first: i32, middle: i32, last: i32, length: i32): i32 {
  return (first * 1931 + middle * 257 + last * 37 + length * 11) & (SLOTS - 1);
}

export function classifyWord(start: i32, end: i32): Token {
  for (let slot = quickHash(start, end); load<u8>(KEYWORD_TOKENS + slot) !== 0; slot = (slot + 1) % SLOTS) {
    const token: Token = load<u8>(KEYWORD_TOKENS + slot);
    if (textEquals(KEYWORDS[token - Token.Break], start, end)) return token;
  }
  return Token.Name;
}
