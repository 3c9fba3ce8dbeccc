// Evaluates build constraints: file names such as `x_linux.go`, `//go:build` lines, and the older `// +build` lines.
import { MAX_NESTING } from '../../../common/limits.js';
import { ARCHITECTURES, SYSTEMS, UNIX_SYSTEMS } from './platforms.js';

export type Constraint =
  | { readonly tag: string }
  | { readonly not: Constraint }
  | { readonly all: readonly Constraint[] }
  | { readonly any: readonly Constraint[] };

const IMPLIED_SYSTEMS = new Map([
  ['android', 'linux'],
  ['ios', 'darwin'],
  ['illumos', 'solaris'],
]);

/** Returns a test for the tags that hold under the options `os`, `arch` and `tags`. */
export function createTagTest({
  os = '',
  arch,
  tags = '',
}: Readonly<Record<string, string>>): (tag: string) => boolean {
  const trueTags = new Set([os, IMPLIED_SYSTEMS.get(os), arch, 'gc', 'cgo', ...tags.split(/[\s,]+/)]);
  if (UNIX_SYSTEMS.has(os)) trueTags.add('unix');
  // The toolchain is assumed to be the newest.
  return (tag) => trueTags.has(tag) || /^go1\.\d+$/.test(tag);
}

export function isSatisfied(constraint: Constraint, isTrue: (tag: string) => boolean): boolean {
  if ('tag' in constraint) return isTrue(constraint.tag);
  if ('not' in constraint) return !isSatisfied(constraint.not, isTrue);
  if ('all' in constraint) return constraint.all.every((part) => isSatisfied(part, isTrue));
  return constraint.any.some((part) => isSatisfied(part, isTrue));
}

/** Tells whether some choice of the other tags could make the constraint `wanted`, while `ignore` is not set. */
export function isPossibleWithoutIgnore(constraint: Constraint, wanted: boolean = true): boolean {
  if ('tag' in constraint) return constraint.tag !== 'ignore' || !wanted;
  if ('not' in constraint) return isPossibleWithoutIgnore(constraint.not, !wanted);
  const parts = 'all' in constraint ? constraint.all : constraint.any;
  const needsEveryPart = 'all' in constraint === wanted;
  const isPossible = (part: Constraint): boolean => isPossibleWithoutIgnore(part, wanted);
  return needsEveryPart ? parts.every(isPossible) : parts.some(isPossible);
}

/** A name that ends in `_OS`, `_ARCH` or `_OS_ARCH` is a constraint. The part before the first `_` never counts. */
export function parseFileName(name: string): Constraint {
  if (!name.includes('_')) return { all: [] };
  const parts = name
    .replace(/\..*/, '')
    .replace(/_test$/, '')
    .split('_')
    .slice(1);
  const last = parts.at(-1) ?? '';
  const beforeLast = parts.at(-2) ?? '';
  if (SYSTEMS.has(beforeLast) && ARCHITECTURES.has(last))
    return { all: [{ tag: beforeLast }, { tag: last }] };
  return SYSTEMS.has(last) || ARCHITECTURES.has(last) ? { tag: last } : { all: [] };
}

/** In a `// +build` line, a space means "or" and a comma means "and". */
export function parsePlusBuildLine(text: string): Constraint {
  const parseTerm = (term: string): Constraint =>
    term.startsWith('!') ? { not: { tag: term.slice(1) } } : { tag: term };
  return {
    any: text
      .trim()
      .split(/\s+/)
      .map((option) => ({ all: option.split(',').map(parseTerm) })),
  };
}

/** Parses the expression of a `//go:build` line. Returns `undefined` when it is not valid. */
export function parseBuildExpression(text: string): Constraint | undefined {
  const tokens = text.match(/&&|\|\||[\w.\u0080-\uffff]+|\S/g) ?? [];
  let next = 0;
  let isValid = tokens.length <= MAX_NESTING;

  function parseList(operator: string, parsePart: () => Constraint): Constraint[] {
    const parts = [parsePart()];
    while (tokens[next] === operator) {
      next++;
      parts.push(parsePart());
    }
    return parts;
  }

  function parseOr(): Constraint {
    return { any: parseList('||', () => ({ all: parseList('&&', parseOperand) })) };
  }

  function parseOperand(): Constraint {
    const token = tokens[next++] ?? '';
    if (token === '!') return { not: parseOperand() };
    if (token === '(') {
      const inner = parseOr();
      isValid &&= tokens[next++] === ')';
      return inner;
    }
    isValid &&= /^[\w.\u0080-\uffff]/.test(token);
    return { tag: token };
  }

  const constraint = isValid ? parseOr() : undefined;
  return isValid && next === tokens.length ? constraint : undefined;
}
