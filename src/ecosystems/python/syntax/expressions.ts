// Finds the names that an expression is certain to read when it is evaluated.
import type { Token } from './scanner.js';
import { splitTokens } from './tokens.js';

/** A name and the attributes that follow it, such as `net.config.TIMEOUT`. */
export type DottedName = readonly Token[];

export interface Parameter {
  readonly annotation: readonly Token[];
  readonly defaultValue: readonly Token[];
}

const KEYWORDS: ReadonlySet<string> = new Set(
  'False None True and as assert async await del else for from if in is lambda not or raise yield'.split(' '),
);

export function isName(token: Token | undefined): token is Token {
  return token?.kind === 'word' && !KEYWORDS.has(token.text) && !/^\d/.test(token.text);
}

/** Returns the tokens as a dotted name, if they are exactly one. */
export function readDottedName(tokens: readonly Token[]): DottedName | undefined {
  const isDotted = tokens.every((token, index) => (index % 2 === 0 ? isName(token) : token.text === '.'));
  return isDotted && tokens.length % 2 === 1 ? tokens.filter((_, index) => index % 2 === 0) : undefined;
}

/**
 * Returns the names in the order of evaluation. It leaves out what may not run: the body of a lambda, all of a
 * comprehension but its first iterable, the branches of `a if b else c`, and what follows `and` or `or`.
 */
export function findReads(tokens: readonly Token[]): DottedName[] {
  const reads: DottedName[] = [];
  collectFromList(tokens, reads);
  return reads;
}

/** `tokens` is what stands between the parentheses of a `def`, or between `lambda` and its colon. */
export function splitParameters(tokens: readonly Token[]): Parameter[] {
  return splitOutsideLambdas(tokens, ',').map((parameter) => {
    const [declaration = [], defaultValue = []] = splitOutsideLambdas(parameter, '=');
    const colon = declaration.findIndex((token) => token.text === ':');
    return { annotation: colon === -1 ? [] : declaration.slice(colon + 1), defaultValue };
  });
}

/** Works like `splitTokens`, but the parameters of a lambda and its colon stay together. */
export function splitOutsideLambdas(tokens: readonly Token[], separator: string): Token[][] {
  const depth = tokens[0]?.depth;
  let part: Token[] = [];
  const parts = [part];
  let openLambdas = 0;
  for (const token of tokens) {
    const text = token.depth === depth ? token.text : '';
    if (text === separator && openLambdas === 0) {
      part = [];
      parts.push(part);
      continue;
    }
    part.push(token);
    if (text === 'lambda') openLambdas++;
    else if (text === ':' && openLambdas > 0) openLambdas--;
  }
  return parts;
}

function collectFromList(tokens: readonly Token[], reads: DottedName[]): void {
  const firstLoop = splitTokens(tokens, 'for')[1];
  if (firstLoop) {
    const iterable = splitTokens(firstLoop, 'in')[1] ?? [];
    collectFromExpression(splitTokens(iterable, 'if')[0] ?? [], reads);
    return;
  }
  for (const item of splitOutsideLambdas(tokens, ',')) {
    const isKeywordArgument = item[1]?.text === '=' && item[1].depth === item[0]?.depth;
    const value = isKeywordArgument ? item.slice(2) : item;
    if (!item.some((token) => token.text === ':')) collectFromExpression(value, reads);
    else for (const part of splitOutsideLambdas(value, ':')) collectFromExpression(part, reads);
  }
}

function collectFromExpression(tokens: readonly Token[], reads: DottedName[]): void {
  if (tokens[0]?.text === 'lambda') {
    const parameters = splitTokens(tokens, ':')[0]?.slice(1) ?? [];
    // Lambdas can nest in default values without brackets, so nothing else would bound the recursion.
    const defaults = splitParameters(parameters).filter(
      ({ defaultValue }) => defaultValue[0]?.text !== 'lambda',
    );
    for (const { defaultValue } of defaults) collectFromExpression(defaultValue, reads);
    return;
  }
  const depth = tokens[0]?.depth ?? 0;
  // Of `a if b else c`, only the condition is certain to run.
  let index = tokens.findIndex((token) => token.text === 'if' && token.depth === depth) + 1;
  while (index < tokens.length) {
    const token = tokens[index] as Token;
    const start = index++;
    if (token.depth > depth) {
      while ((tokens[index]?.depth ?? depth) > depth) index++;
      collectFromList(tokens.slice(start, index), reads);
    } else if (token.text === 'and' || token.text === 'or' || token.text === 'else') {
      return;
    } else if (startsDottedName(tokens, start)) {
      const name = [token];
      while (tokens[index]?.text === '.' && isName(tokens[index + 1])) {
        name.push(tokens[index + 1] as Token);
        index += 2;
      }
      reads.push(name);
    }
  }
}

function startsDottedName(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.text;
  // In an f-string, the letter after `!` is a conversion.
  return isName(tokens[index]) && before !== '.' && before !== '!' && tokens[index + 1]?.text !== ':=';
}
