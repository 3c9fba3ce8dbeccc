// Decides from the text alone which branch of an `if` runs when its file is imported.
import { type Statement, type Token, tokenize } from './scanner.js';
import { readPlainString, splitTokens, unwrapBrackets } from './tokens.js';

/** `undefined` means that the text does not decide. */
export type Truth = boolean | undefined;

export interface Branch {
  /** Says whether this branch runs, once the `if` statement is reached. */
  readonly runs: Truth;
  /** Says whether this branch or an earlier one runs. */
  readonly isSettled: Truth;
}

// Most conditions hold none of these, and need no tokens.
const MAY_BE_DECIDED = /TYPE_CHECKING|__name__|True|False|None|(?:if|not|and|or)[\s(]*\d/;
const MAIN_GUARD = /__name__\s*==\s*(["'])__main__\1|(["'])__main__\2\s*==\s*__name__/;
const CONSTANTS: ReadonlyMap<string, boolean> = new Map([
  ['True', true],
  ['False', false],
  ['None', false],
]);

/** `header` is an `if`, `elif` or `else`. `previous` is the branch before it at the same depth. */
export function decideBranch(header: Statement, previous: Branch | undefined): Branch {
  const wasSettled = header.kind === 'if' ? false : previous?.isSettled;
  const condition = header.kind === 'else' ? true : evaluateCondition(header);
  return { runs: allOf([negate(wasSettled), condition]), isSettled: anyOf([wasSettled, condition]) };
}

export function isMainGuard({ kind, depth, text }: Statement): boolean {
  return kind === 'if' && depth === 0 && MAIN_GUARD.test(text);
}

function evaluateCondition(header: Statement): Truth {
  return MAY_BE_DECIDED.test(header.text) ? evaluate(tokenize(header).slice(1)) : undefined;
}

function evaluate(tokens: readonly Token[]): Truth {
  const depth = tokens[0]?.depth;
  // These bind more loosely than `or`.
  if (tokens.some((token) => token.depth === depth && /^(?:if|lambda|,|:=)$/.test(token.text)))
    return undefined;
  const alternatives = splitTokens(tokens, 'or');
  if (alternatives.length > 1) return anyOf(alternatives.map(evaluate));
  const requirements = splitTokens(tokens, 'and');
  if (requirements.length > 1) return allOf(requirements.map(evaluate));
  const negations = tokens.findIndex((token) => token.text !== 'not');
  if (negations > 0) {
    const operand = evaluate(tokens.slice(negations));
    return negations % 2 === 0 ? operand : negate(operand);
  }
  const inner = tokens[0]?.text === '(' ? unwrapBrackets(tokens) : undefined;
  return inner ? evaluate(inner) : evaluateOperand(tokens);
}

function evaluateOperand(tokens: readonly Token[]): Truth {
  const text = tokens.map((token) => token.text).join('');
  const isDottedName = tokens.every((token, index) =>
    index % 2 === 0 ? token.kind === 'word' : token.text === '.',
  );
  if (isDottedName && tokens.at(-1)?.text === 'TYPE_CHECKING') return false;
  if (/^\d+$/.test(text)) return Number(text) !== 0;
  const isMainComparison =
    tokens.length === 3 &&
    tokens.some((token) => token.text === '__name__') &&
    tokens.some((token) => readPlainString(token) === '__main__');
  if (isMainComparison && tokens[1]?.text === '==') return false;
  if (isMainComparison && tokens[1]?.text === '!=') return true;
  return CONSTANTS.get(text);
}

function negate(value: Truth): Truth {
  return value === undefined ? undefined : !value;
}

function allOf(values: readonly Truth[]): Truth {
  if (values.includes(false)) return false;
  return values.includes(undefined) ? undefined : true;
}

function anyOf(values: readonly Truth[]): Truth {
  return negate(allOf(values.map(negate)));
}
