// All globs are matched here, by picomatch. patterns.ts and overlap.ts only index and compare them.
import picomatch from 'picomatch/posix.js';

export type PathTest = (path: string) => boolean;

/** Drops a leading `./` or `/` and a trailing `/`. */
export function normalizeGlob(glob: string): string {
  return glob.replace(/^(?:\.?\/)+/, '').replace(/\/$/, '');
}

/** Returns a test of whole paths, dot files included. The last glob that matches decides, and `!glob` excludes. */
export function matchGlobs(globs: readonly string[]): PathTest {
  return compile(globs, (glob) => [glob]);
}

/** Works like `matchGlobs`, but a glob that matches a folder also matches everything in it. */
export function matchGlobsAndContents(globs: readonly string[]): PathTest {
  return compile(globs, (glob) => [glob, `${glob}/**/*`]);
}

/** `!(a|b)` is a pattern of its own, not a negation. */
export function isNegated(glob: string): boolean {
  return glob.startsWith('!') && !glob.startsWith('!(');
}

function compile(globs: readonly string[], expand: (glob: string) => string[]): PathTest {
  const rules = globs.flatMap((written) => {
    const negated = isNegated(written);
    const glob = normalizeGlob(negated ? written.slice(1) : written);
    return glob === '' ? [] : [{ negated, matches: picomatch(expand(glob), { dot: true }) }];
  });
  return (path: string): boolean => rules.findLast((rule) => rule.matches(path))?.negated === false;
}
