// Decodes a string literal whose bounds the lexer has found.

const OPENING = /^(r?)('''|"""|'|")/;
const BLANK_FIRST_LINE = /^[ \t]*\\?\n/;
const ESCAPE_OR_DOLLAR = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,6})\}|(.))|\$/gs;
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** Returns `undefined` when the literal uses interpolation, because only the running program knows its value. */
export function decodeString(literal: string): string | undefined {
  const [opening = '', raw, quote = ''] = OPENING.exec(literal) ?? [];
  const written = literal.slice(opening.length, -quote.length);
  const body = quote.length === 3 ? written.replace(BLANK_FIRST_LINE, '') : written;
  if (raw) return body;
  let interpolates = false;
  const value = body.replace(
    ESCAPE_OR_DOLLAR,
    (found, byte?: string, unit?: string, point?: string, other = '') => {
      interpolates ||= found === '$';
      const digits = byte ?? unit ?? point;
      if (digits === undefined) return NAMED_ESCAPES[other] ?? other;
      return String.fromCodePoint(Math.min(Number.parseInt(digits, 16), 0x10ffff));
    },
  );
  return interpolates ? undefined : value;
}
