// The reads and binds of one statement or header, in the order in which Python performs them.
import {
  findReads,
  isName,
  readDottedName,
  splitOutsideLambdas,
  splitParameters,
} from '../syntax/expressions.js';
import type { Token } from '../syntax/scanner.js';
import { splitTokens, unwrapBrackets } from '../syntax/tokens.js';
import type { Action, BindAction } from './actions.js';

const EVALUATES_NOTHING = /^(?:pass|break|continue|del|nonlocal)$/;

export function readSimpleStatement(tokens: readonly Token[]): Action[] {
  const [first, second] = tokens;
  if (!first || EVALUATES_NOTHING.test(first.text)) return [];
  // The value of `type A = B` is evaluated only on demand.
  if (first.text === 'type' && isName(second)) return [bindName(second)];
  // The message of an `assert` is evaluated only when it fails.
  if (first.text === 'assert') return readExpression(splitTokens(tokens, ',')[0] ?? []);

  const targets = splitOutsideLambdas(tokens, '=');
  const [annotated = [], annotation] = splitOutsideLambdas(targets[0] ?? [], ':');
  if (targets.length === 1) return annotation ? readAnnotation(annotation) : readExpression(tokens);
  const value = targets.pop() ?? [];
  const assignments = [annotated, ...targets.slice(1)].flatMap((target) => {
    const isPlainName = target.length === 1 && isName(target[0]);
    return isPlainName
      ? [{ ...bindName(target[0] as Token), value: readDottedName(value) }]
      : assignTo(target);
  });
  return [...readExpression(value), ...assignments, ...readAnnotation(annotation ?? [])];
}

export function readExpression(tokens: readonly Token[]): Action[] {
  const actions: Action[] = findReads(tokens).map((name) => ({ kind: 'read', name, isAnnotation: false }));
  for (const [index, token] of tokens.entries()) {
    if (token.text === ':=' && isName(tokens[index - 1])) actions.push(bindName(tokens[index - 1] as Token));
  }
  return actions;
}

/** `tokens` is the target of an assignment, of a `for` or of an `as`. */
export function assignTo(tokens: readonly Token[]): Action[] {
  const items = splitTokens(tokens, ',');
  if (items.length > 1) return items.flatMap(assignTo);
  if (tokens[0]?.text === '*' && tokens[1]?.text !== '*') return assignTo(tokens.slice(1));
  const inner = unwrapBrackets(tokens);
  if (inner) return assignTo(inner);
  const name = readDottedName(tokens);
  if (!name) return readExpression(tokens);
  const last = name.at(-1) as Token;
  if (name.length === 1) return [bindName(last)];
  const owner = name.slice(0, -1);
  return [
    { kind: 'read', name: owner, isAnnotation: false },
    { kind: 'set-attribute', owner, attribute: last.text },
  ];
}

/** Returns what a `def` or `class` header evaluates, and apart from that the bind of its name. */
export function readDefinition(tokens: readonly Token[]): { evaluates: Action[]; binds: Action[] } {
  const isClass = tokens[0]?.text === 'class';
  const name = tokens[tokens[0]?.text === 'async' ? 2 : 1];
  const binds = name ? [bindName(name)] : [];
  // Type parameters in square brackets come before these, and are evaluated only on demand.
  const opening = tokens.findIndex((token) => token.text === '(' && token.depth === 0);
  const closing = tokens.findIndex((token) => token.text === ')' && token.depth === 0);
  const inside = opening === -1 ? [] : tokens.slice(opening + 1, closing);
  if (isClass) return { evaluates: readExpression(inside), binds };

  const parameters = splitParameters(inside);
  const evaluates = [
    ...parameters.flatMap(({ defaultValue }) => readExpression(defaultValue)),
    ...parameters.flatMap(({ annotation }) => readAnnotation(annotation)),
    // The arrow is two tokens.
    ...readAnnotation(tokens.slice(closing + 3)),
  ];
  return { evaluates, binds };
}

/** `tokens` follows the keyword `with`. */
export function readWithItems(tokens: readonly Token[]): Action[] {
  return splitTokens(unwrapBrackets(tokens) ?? tokens, ',').flatMap((item) => {
    const [manager = [], target = []] = splitTokens(item, 'as');
    return [...readExpression(manager), ...assignTo(target)];
  });
}

/** Binds every name that a `case` pattern may capture. */
export function readPattern(tokens: readonly Token[]): Action[] {
  const isCapture = (token: Token, index: number): boolean =>
    isName(token) && tokens[index - 1]?.text !== '.' && !/^[.(=]$/.test(tokens[index + 1]?.text ?? '');
  return tokens.filter(isCapture).map(bindName);
}

function readAnnotation(tokens: readonly Token[]): Action[] {
  return findReads(tokens).map((name) => ({ kind: 'read', name, isAnnotation: true }));
}

function bindName({ text, line }: Token): BindAction {
  return { kind: 'bind', name: text, line };
}
