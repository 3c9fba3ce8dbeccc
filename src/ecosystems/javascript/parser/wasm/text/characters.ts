import { KEYWORDS, Token } from '../tokens';
import { BLOCK_LENGTH, loadBlock, markCode, markRange } from './blocks';
import { codeAt } from './text';

export const WORD = 1;
export const DIGIT = 2;
export const SPACE = 4;
/** This is the class of characters that are always a whole token. */
export const SINGLE = 8;
export const NEWLINE = 10;
export const SLOTS = 4096;

/** This table holds the class of every UTF-16 code unit. */
const CLASSES = memory.data(0x10000);
/** This hash table holds the tokens of keywords. No two keywords have the same hash. */
const KEYWORD_TOKENS = memory.data(SLOTS);
/** For each token, this holds its keyword as a block that is filled up with zeros. */
const KEYWORD_BLOCKS = memory.data(256 * BLOCK_LENGTH);
/** Sixteen set bytes, and then sixteen clear ones. A block that is read from here keeps the start of another. */
const PREFIX_MASKS = memory.data(2 * BLOCK_LENGTH);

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
  const slot = mix(word.charCodeAt(0), word.charCodeAt(length >> 1), word.charCodeAt(length - 1), length);
  // If a new keyword stops the parser here, change the factors in `mix`.
  if (load<u8>(KEYWORD_TOKENS + slot) !== 0) unreachable();
  const token = Token.Break + index;
  store<u8>(KEYWORD_TOKENS + slot, token);
  for (let offset = 0; offset < length; offset++)
    store<u8>(KEYWORD_BLOCKS + token * BLOCK_LENGTH + offset, word.charCodeAt(offset));
}
memory.fill(PREFIX_MASKS, 0xff, BLOCK_LENGTH);

export function characterClass(code: i32): i32 {
  return load<u8>(CLASSES + code);
}

export function wordEnd(from: i32): i32 {
  const block = loadBlock(from);
  // Setting this bit turns a capital letter into a small one.
  const letters = markRange(v128.or(block, i8x16.splat(0x20)), 0x61, 0x7a);
  const digitsAndUnderscores = v128.or(markRange(block, 0x30, 0x39), markCode(block, 0x5f));
  let offset = from + ctz(~i8x16.bitmask(v128.or(letters, digitsAndUnderscores)));
  // Long words and rarer characters are left to this loop.
  while ((characterClass(codeAt(offset)) & (WORD | DIGIT)) !== 0) offset++;
  return offset;
}

/** Returns a hash of the word that reads only three of its characters. */
export function quickHash(start: i32, end: i32): i32 {
  return mix(codeAt(start), codeAt((start + end) >> 1), codeAt(end - 1), end - start);
}

function mix(first: i32, middle: i32, last: i32, length: i32): i32 {
  return (first * 1931 + middle * 257 + last * 37 + length * 13) & (SLOTS - 1);
}

export function classifyWord(start: i32, end: i32): Token {
  const token: Token = load<u8>(KEYWORD_TOKENS + quickHash(start, end));
  const mask = v128.load(PREFIX_MASKS + BLOCK_LENGTH - min(end - start, BLOCK_LENGTH));
  const keyword = v128.load(KEYWORD_BLOCKS + token * BLOCK_LENGTH);
  return select<Token>(
    token,
    Token.Name,
    i8x16.all_true(i8x16.eq(v128.and(loadBlock(start), mask), keyword)),
  );
}
