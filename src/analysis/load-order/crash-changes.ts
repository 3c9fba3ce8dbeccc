import type { FileChange } from '../../model/graph.js';

import type { Crash } from './crashes.js';

export interface NewCrash extends Crash {
  /** The base had the same read, but no real entry point led to it. */
  readonly wasFragile: boolean;
}

/** The crashes of one side, and the file of each of its modules. */
export interface CrashSide {
  readonly crashes: readonly Crash[];
  getPath(module: string): string;
}

/** Returns the crashes that the base did not have, and those that were fragile there and are live now. */
export function findNewCrashes(head: CrashSide, base: CrashSide, changes: readonly FileChange[]): NewCrash[] {
  const renames = new Map(changes.map(({ before, after }) => [before, after]));
  const toHeadPath = (path: string): string => renames.get(path) ?? path;
  const isSameFile = (now: Crash, old: Crash): boolean => now.path === toHeadPath(old.path);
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
        : [...unmatched].find((one) => isSameFile(now, one) && test(now, one));
      if (!old) continue;
      matches.set(now, old);
      unmatched.delete(old);
    }
  }

  // Loading stops at the first error, so repairing one crash can uncover another that was there all along.
  const changed = new Set(changes.map(({ after }) => after));
  const repairedEntries = new Set(
    [...unmatched].flatMap(({ entries }) => entries.map((entry) => toHeadPath(base.getPath(entry)))),
  );
  const hadLiveCrash = [...unmatched].some(({ live }) => live);
  const isUncovered = ({ path, declaration, entries, live }: Crash): boolean =>
    !changed.has(path) &&
    !changed.has(declaration.path) &&
    (hadLiveCrash || !live) &&
    entries.every((entry) => repairedEntries.has(head.getPath(entry)));

  return head.crashes.flatMap((crash) => {
    const old = matches.get(crash);
    const isNew = old ? crash.live && !old.live : !isUncovered(crash);
    return isNew ? { ...crash, wasFragile: old !== undefined } : [];
  });
}
