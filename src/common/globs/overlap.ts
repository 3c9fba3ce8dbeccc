// This file tells whether two globs can match the same path. Glob libraries only match a glob against a path.
import { fileExtension } from '../paths.js';
import { matchesPattern, type Pattern } from './patterns.js';

const MAX_ALTERNATIVES = 64;

/** Returns true when in doubt. A literal path with an extension is assumed to be a file. */
export function mayOverlap(left: Pattern, right: Pattern): boolean {
  if (left.rest === '' && matchesPattern(right, left.base)) return true;
  if (right.rest === '' && matchesPattern(left, right.base)) return true;
  if ([left, right].some(({ base, rest }) => rest === '' && fileExtension(base) !== '')) return false;
  const rightAlternatives = splitIntoSegments(right);
  return splitIntoSegments(left).some((one) =>
    rightAlternatives.some((other) => sequencesOverlap(one, other, '**', segmentsOverlap)),
  );
}

/** Tells whether `outer` is certain to match everything that `inner` does. */
export function covers(outer: Pattern, inner: Pattern): boolean {
  if (outer.base === inner.base && outer.rest === inner.rest) return true;
  const matchesContents = outer.rest === '' || /(?:^|\/)\*\*(?:\/\*)?$/.test(outer.rest);
  if (inner.rest === '' && fileExtension(inner.base) !== '') return matchesPattern(outer, inner.base);
  return matchesContents && matchesPattern(outer, `${inner.base}/\0`);
}

function splitIntoSegments({ base, rest }: Pattern): string[][] {
  const start = base === '' ? [] : base.split('/');
  return expandBraces(rest || '**').map((glob) => [...start, ...glob.split('/').map(widenSegment)]);
}

function expandBraces(glob: string): string[] {
  const done: string[] = [];
  const pending = [glob];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (done.length + pending.length > MAX_ALTERNATIVES) return ['**'];
    const braces = /\{([^{}]*)\}/.exec(next);
    if (!braces) done.push(next);
    else {
      const before = next.slice(0, braces.index);
      const after = next.slice(braces.index + braces[0].length);
      const choices = braces[0].includes('..') ? ['*'] : (braces[1] as string).split(',');
      for (const choice of choices) pending.push(before + choice + after);
    }
  }
  return done;
}

/** Widens classes, groups and escapes to `*`. */
function widenSegment(segment: string): string {
  const first = segment.search(/[!+@?*]?\(|[[\\]/);
  if (first === -1) return segment;
  const last = Math.max(
    segment.lastIndexOf(']'),
    segment.lastIndexOf(')'),
    segment.lastIndexOf('\\') + 1,
    first,
  );
  return `${segment.slice(0, first)}*${segment.slice(last + 1)}`;
}

function segmentsOverlap(left: string, right: string): boolean {
  return sequencesOverlap(left, right, '*', (one, other) => one === other || one === '?' || other === '?');
}

/**
 * Tells whether two sequences can match the same text, where `any` matches any number of items.
 * A state is a pair of positions, one in each sequence, packed into one number.
 */
function sequencesOverlap(
  left: ArrayLike<string>,
  right: ArrayLike<string>,
  any: string,
  itemsOverlap: (left: string, right: string) => boolean,
): boolean {
  const width = right.length + 1;
  const reached = new Set([0]);
  for (const state of reached) {
    const one = left[Math.floor(state / width)];
    const other = right[state % width];
    if (one === undefined && other === undefined) return true;
    if (one === any || other === any) {
      if (one !== undefined) reached.add(state + width);
      if (other !== undefined) reached.add(state + 1);
    } else if (one !== undefined && other !== undefined && itemsOverlap(one, other))
      reached.add(state + width + 1);
  }
  return false;
}
