// Globs split at their first wildcard, so that thousands of them can be indexed by folder and compared.
import { addTo, getOrCreate } from '../collections.js';
import { foldersUpFrom, isInside, joinPath, leavesRoot, parentFolder, relativePath } from '../paths.js';
import { matchGlobs, type PathTest } from './globs.js';

export interface Pattern {
  /** A literal path. */
  readonly base: string;
  /** A glob below it. When empty, the pattern is `base` itself and everything in it. */
  readonly rest: string;
  readonly negated: boolean;
}

const WILDCARD = /(?<!\\)(?:[*?[{]|[!+@]\()/;
const matchers = new Map<string, PathTest>();

export function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}()!\\]/g, '\\$&');
}

/** A glob written in `folder`, as seen from the root. With a leading `/` it is that already. */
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

/** The patterns of many owners, found by path without trying each. */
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

  /** The owners whose patterns match a path. */
  matching(path: string): string[] {
    const above = this.above(path);
    if (above.length === 0) return [];
    const near = new Set(above.map(([owner]) => owner));
    return [...near].filter((owner) => matchesPatterns(this.patterns.get(owner) ?? [], path));
  }

  /** The owners that name exactly this path. */
  naming(path: string): string[] {
    const exact = (this.byBase.get(path) ?? []).filter(([, { rest }]) => rest === '');
    return [...new Set(exact.map(([owner]) => owner))];
  }

  /** The patterns that start at `path`, above it or below it. */
  near(path: string): [owner: string, pattern: Pattern][] {
    return this.above(path).concat(this.byAncestor.get(path) ?? []);
  }

  private above(path: string): [string, Pattern][] {
    const [own, folder] = [this.byBase.get(path), parentFolder(path)];
    if (path === '') return own ?? [];
    const outer = getOrCreate(this.aboveFolders, folder, () =>
      foldersUpFrom(folder).flatMap((at) => this.byBase.get(at) ?? []),
    );
    return own ? own.concat(outer) : outer;
  }
}

function splitSign(glob: string): [sign: string, glob: string] {
  return glob.startsWith('!') && !glob.startsWith('!(') ? ['!', glob.slice(1)] : ['', glob];
}
