// A pattern is a glob that is split at its first wildcard, so that thousands of them can be indexed by folder and compared.
import { addTo, getOrCreate } from '../collections.js';
import { foldersUpFrom, isInside, joinPath, leavesRoot, parentFolder, relativePath } from '../paths.js';
import { isNegated, matchGlobs, type PathTest } from './globs.js';

export interface Pattern {
  /** The literal path before the first wildcard. */
  readonly base: string;
  /** The glob below `base`. When it is empty, the pattern matches `base` and everything in it. */
  readonly rest: string;
  readonly negated: boolean;
}

const WILDCARD = /(?<!\\)(?:[*?[{]|[!+@]\()/;
const matchers = new Map<string, PathTest>();

export function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}()!\\]/g, '\\$&');
}

/** Rewrites a glob that is relative to `folder` so that it starts at the root. A leading `/` means the root. */
export function anchorGlob(folder: string, written: string): string {
  const [sign, glob] = splitSign(written);
  return sign + (joinPath(glob.startsWith('/') ? '' : escapeGlob(folder), glob) || '.');
}

export function parsePattern(written: string): Pattern {
  const [sign, glob] = splitSign(written);
  const wildcard = glob.search(WILDCARD);
  const end = wildcard === -1 ? glob.length : glob.lastIndexOf('/', wildcard) + 1;
  const base = joinPath(glob.slice(0, end).replace(/\\(.)/g, '$1'));
  return { base, rest: glob.slice(end), negated: sign !== '' };
}

export function showPattern({ base, rest }: Pattern): string {
  return [base, rest].filter((part) => part !== '').join('/') || '.';
}

/** The last pattern that matches decides. */
export function matchesPatterns(patterns: readonly Pattern[], path: string): boolean {
  return patterns.findLast((pattern) => matchesPattern(pattern, path))?.negated === false;
}

export function matchesPattern({ base, rest }: Pattern, path: string): boolean {
  if (!isInside(base, path)) return false;
  if (rest === '' || rest === '**') return true;
  const inner = relativePath(base, path);
  return inner === rest || getOrCreate(matchers, rest, () => matchGlobs([rest]))(inner);
}

/** Indexes the patterns of many owners, such as tasks, so that a path need not be tried against each. */
export class PatternIndex {
  private readonly byBase = new Map<string, [string, Pattern][]>();
  private readonly aboveFolders = new Map<string, [string, Pattern][]>();
  private readonly byAncestor = new Map<string, [string, Pattern][]>();

  constructor(private readonly patterns: ReadonlyMap<string, readonly Pattern[]>) {
    for (const [owner, list] of patterns) {
      for (const pattern of list) {
        if (pattern.negated) continue;
        addTo(this.byBase, pattern.base, [owner, pattern]);
        if (leavesRoot(pattern.base)) continue;
        for (const folder of foldersUpFrom(pattern.base).slice(1))
          addTo(this.byAncestor, folder, [owner, pattern]);
      }
    }
  }

  /** Returns the owners whose patterns match a path. */
  findMatchingOwners(path: string): string[] {
    const candidates = this.findStartingAtOrAbove(path);
    if (candidates.length === 0) return [];
    const owners = new Set(candidates.map(([owner]) => owner));
    return [...owners].filter((owner) => matchesPatterns(this.patterns.get(owner) ?? [], path));
  }

  /** Returns the owners that name exactly this path. */
  findExactOwners(path: string): string[] {
    const exact = (this.byBase.get(path) ?? []).filter(([, { rest }]) => rest === '');
    return [...new Set(exact.map(([owner]) => owner))];
  }

  /** Returns the patterns that start at `path`, above it or below it. */
  findNearbyPatterns(path: string): [owner: string, pattern: Pattern][] {
    return this.findStartingAtOrAbove(path).concat(this.byAncestor.get(path) ?? []);
  }

  private findStartingAtOrAbove(path: string): [string, Pattern][] {
    const own = this.byBase.get(path);
    const folder = parentFolder(path);
    if (path === '') return own ?? [];
    const outer = getOrCreate(this.aboveFolders, folder, () =>
      foldersUpFrom(folder).flatMap((ancestor) => this.byBase.get(ancestor) ?? []),
    );
    return own ? own.concat(outer) : outer;
  }
}

function splitSign(glob: string): [sign: string, glob: string] {
  return isNegated(glob) ? ['!', glob.slice(1)] : ['', glob];
}
