// Scans text between delimiters: strings, quoted atoms and sigils.

export interface Scanned {
  readonly value: string;
  /** The offset just after it. */
  readonly end: number;
}

/** Matches an octal, hexadecimal, wide (`\x{…}`), control (`\^c`) or single-character escape. */
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-f]{2})|x\{([\da-f]{1,8})\}|\^(.)|(.))/isuy;
const ESCAPES = new RegExp(ESCAPE.source, 'gisu');
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  d: '\x7f',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  s: ' ',
  t: '\t',
  v: '\v',
};
const REST_OF_LINE_IS_BLANK = /[ \t]*\n/y;

/** Scans the character or escape that follows a `$`. */
export function scanCharacter(text: string, start: number): Scanned | undefined {
  ESCAPE.lastIndex = start;
  const escaped = ESCAPE.exec(text)?.[0];
  if (escaped) return { value: unescapeText(escaped), end: start + escaped.length };
  const code = text.codePointAt(start);
  if (code === undefined) return undefined;
  const value = String.fromCodePoint(code);
  return { value, end: start + value.length };
}

/** Scans from the delimiter at `start` to the next `closer`. Returns `undefined` when there is none. */
export function scanDelimited(
  text: string,
  start: number,
  closer: string,
  hasEscapes: boolean,
): Scanned | undefined {
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === closer) {
      const body = text.slice(start + 1, index);
      return { value: hasEscapes ? unescapeText(body) : body, end: index + 1 };
    }
    // In `\^"` the quote is part of the escape.
    if (hasEscapes && text[index] === '\\') index += text[index + 1] === '^' ? 2 : 1;
  }
  return undefined;
}

/** Scans a string that opens with one `"`, or with three or more and a line end. `sigil` is its letter, if any. */
export function scanDoubleQuoted(text: string, start: number, sigil: string = ''): Scanned | undefined {
  let quotes = 0;
  while (text[start + quotes] === '"') quotes++;
  REST_OF_LINE_IS_BLANK.lastIndex = start + quotes;
  if (quotes >= 3 && REST_OF_LINE_IS_BLANK.test(text)) {
    const block = scanBlock(text, REST_OF_LINE_IS_BLANK.lastIndex, '"'.repeat(quotes));
    return block && (sigil === 'b' || sigil === 's') ? { ...block, value: unescapeText(block.value) } : block;
  }
  // `~B` and `~S` strings have no escapes. Any other run of quotes starts with empty strings, which add nothing.
  const opening = start + quotes - (quotes % 2 === 0 ? 2 : 1);
  return scanDelimited(text, opening, '"', sigil !== 'B' && sigil !== 'S');
}

function scanBlock(text: string, start: number, closer: string): Scanned | undefined {
  const lines: string[] = [];
  let index = start;
  while (index < text.length) {
    const lineEnd = text.indexOf('\n', index);
    const line = text.slice(index, lineEnd === -1 ? text.length : lineEnd);
    const indent = line.length - line.trimStart().length;
    if (line.startsWith(closer, indent)) {
      return {
        value: lines.map((kept) => kept.slice(indent)).join('\n'),
        end: index + indent + closer.length,
      };
    }
    lines.push(line);
    index += line.length + 1;
  }
  return undefined;
}

function unescapeText(body: string): string {
  if (!body.includes('\\')) return body;
  return body.replace(
    ESCAPES,
    (_, octal?: string, byte?: string, wide?: string, control?: string, other = '') => {
      if (control !== undefined)
        return String.fromCharCode(control === '?' ? 127 : control.charCodeAt(0) & 31);
      const digits = octal ?? byte ?? wide;
      if (digits === undefined) return NAMED_ESCAPES[other] ?? other;
      return toCharacter(Number.parseInt(digits, octal ? 8 : 16));
    },
  );
}

export function toCharacter(code: number): string {
  return Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
}
