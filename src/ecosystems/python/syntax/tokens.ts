// Splits and inspects the tokens of one statement.
import type { Token } from './scanner.js';

/** Splits at each `separator` that is inside no more brackets than the first token. */
export function splitTokens(tokens: readonly Token[], separator: string): Token[][] {
  const depth = tokens[0]?.depth;
  let part: Token[] = [];
  const parts = [part];
  for (const token of tokens) {
    if (token.text === separator && token.depth === depth) {
      part = [];
      parts.push(part);
    } else part.push(token);
  }
  return parts;
}

/** Returns what is inside, if one pair of parentheses or square brackets encloses all the tokens. */
export function unwrapBrackets(tokens: readonly Token[]): Token[] | undefined {
  const first = tokens[0];
  if (tokens.length < 2 || (first?.text !== '(' && first?.text !== '[')) return undefined;
  const inner = tokens.slice(1, -1);
  return inner.every((token) => token.depth > first.depth) ? inner : undefined;
}

/** Returns the value of a string that has no escapes and no code in it. */
export function readPlainString(token: Token | undefined): string | undefined {
  return token?.kind === 'string' ? /^[ur]?(["'])([^"'\\]*)\1$/i.exec(token.text)?.[2] : undefined;
}
