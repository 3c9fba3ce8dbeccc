import { codeAt, textEquals } from './text';
import { KEYWORDS, Token } from './tokens';

export const WORD = 1;
export const DIGIT = 2;
export const SPACE = 4;
/** This is the class of characters that are always a whole token. */
export const SINGLE = 8;
export const NEWLINE = 10;
export const SLOTS = 4096;

/** This table holds the class of every UTF-16 code unit. */
const CLASSES = memory.data(0x10000);
/** This hash table holds the tokens of keywords. A keyword whose slot is taken uses the next free one. */
const KEYWORD_TOKENS = memory.data(SLOTS);

function classify(characters: string, kind: i32): void {
  for (let index = 0; index < characters.length; index++)
    store<u8>(CLASSES + characters.charCodeAt(index), kind);
}

memory.fill(CLASSES + 128, WORD as u8, 0x10000 - 128);
memory.fill(CLASSES + 0x2000, SPACE as u8, 12);
classify('\u0085\u00a0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff', SPACE);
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
  return load<u8>(CLASSES + code);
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
  for (
    let slot = quickHash(start, end);
    load<u8>(KEYWORD_TOKENS + slot) !== 0;
    slot = (slot + 1) & (SLOTS - 1)
  ) {
    const token: Token = load<u8>(KEYWORD_TOKENS + slot);
    if (textEquals(KEYWORDS[token - Token.Break], start, end)) return token;
  }
  return Token.Name;
}
