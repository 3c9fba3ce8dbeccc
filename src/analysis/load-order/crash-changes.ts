// Compares the crashes of the base and the head, to find those that a change added.
import { groupBy } from '../../common/collections.js';
import type { FileChange } from '../../model/graph.js';
import type { Crash, CrashSearch } from './crashes.js';

export interface NewCrash extends Crash {
  /** The base had the same read, but no real entry point led to it. */
  readonly wasFragile: boolean;
}

/** The crashes of one side, and the file of each of its modules. */
export interface CrashSide extends CrashSearch {
  readonly entryPoints: ReadonlySet<string>;
  readonly getPath: (module: string) => string;
}

/** Returns the crashes that the base did not have, and those that were fragile there and are live now. */
export function findNewCrashes(head: CrashSide, base: CrashSide, changes: readonly FileChange[]): NewCrash[] {
  const renames = new Map(changes.map(({ before, after }) => [before, after]));
  const toHeadPath = (path: string): string => renames.get(path) ?? path;
  const oldCrashesByPath = groupBy(base.crashes, ({ path }) => toHeadPath(path));
  // The strictest test goes first, so that two reads of one name in one file are not mixed up.
  const tests: ((now: Crash, old: Crash) => boolean)[] = [
    (now, old) => now.name === old.name && now.live === old.live,
    (now, old) => now.name === old.name,
    // The name itself was renamed.
    (now, old) =>
      now.line === old.line &&
      now.declaration.line === old.declaration.line &&
      now.declaration.path === toHeadPath(old.declaration.path),
  ];
  const unmatched = new Set(base.crashes);
  const matches = new Map<Crash, Crash>();
  for (const test of tests) {
    for (const now of head.crashes) {
      const old = matches.has(now)
        ? undefined
        : oldCrashesByPath.get(now.path)?.find((one) => unmatched.has(one) && test(now, one));
      if (!old) continue;
      matches.set(now, old);
      unmatched.delete(old);
    }
  }

  // Loading stops at the first error, so repairing one crash can uncover another that was there all along.
  const changed = new Set(changes.map(({ after }) => after));
  const repaired = [...unmatched];
  const hadLiveCrash = repaired.some(({ live }) => live);
  const listEntries = ({ entries }: Crash): string[] =>
    entries.map((entry) => toHeadPath(base.getPath(entry)));
  const repairedEntries = new Set(repaired.flatMap(listEntries));
  const isUncovered = ({ path, declaration, entries, live }: Crash, old: Crash | undefined): boolean => {
    if (changed.has(path) || changed.has(declaration.path) || (live && !hadLiveCrash)) return false;
    const oldEntries = new Set(old ? listEntries(old) : []);
    return entries.map(head.getPath).every((entry) => repairedEntries.has(entry) || oldEntries.has(entry));
  };

  // Where the search of the base was cut short, it may have missed the same crash, or that no order works.
  const untriedPaths = new Set([...base.untried].map((entry) => toHeadPath(base.getPath(entry))));
  const unparsedPaths = new Set([...base.unparsed].map((module) => toHeadPath(base.getPath(module))));
  const mayBeOld = ({ entry, module }: Crash, old: Crash | undefined): boolean =>
    unparsedPaths.has(head.getPath(module)) ||
    untriedPaths.has(head.getPath(entry)) ||
    (old !== undefined && untriedPaths.size > 0 && !head.entryPoints.has(entry));

  return head.crashes.flatMap((crash) => {
    const old = matches.get(crash);
    const isWorse = !old || (crash.live && !old.live);
    return isWorse && !isUncovered(crash, old) && !mayBeOld(crash, old)
      ? { ...crash, wasFragile: old !== undefined }
      : [];
  });
}
