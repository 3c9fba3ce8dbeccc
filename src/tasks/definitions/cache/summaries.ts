// A scan sees only a summary of each source file, such as its imports. Most edits leave the summary as it was.

import type { Ecosystem } from '../../../ecosystems/shared/ecosystem.js';
import { hashShortly } from '../../store/hashes.js';
import type { StoredTree } from './reads.js';

/** A file's version, and the hash of its summary at that version. */
export type Summary = readonly [path: string, version: string, summaryHash: string];

/** `version` must have been read before the file's content, so that an edit between the two is noticed later. */
export async function summarize(
  { tree }: StoredTree,
  ecosystem: Ecosystem,
  path: string,
  version: string,
): Promise<Summary> {
  return [path, version, hashShortly((await ecosystem.summarizeFile?.(tree.snapshot, path)) ?? version)];
}

export interface UpdatedSummaries {
  readonly summaries: Summary[];
  readonly hasEdits: boolean;
  /** The edited files whose summary changed. */
  readonly changedPaths: ReadonlySet<string>;
}

/** Summarizes the edited files again. */
export async function updateSummaries(
  stored: StoredTree,
  ecosystem: Ecosystem,
  earlier: readonly Summary[],
): Promise<UpdatedSummaries> {
  const summaries: Summary[] = [];
  const edited: Summary[] = [];
  for (const summary of earlier) {
    if (stored.readVersion(summary[0]) === summary[1]) summaries.push(summary);
    else edited.push(summary);
  }
  const changedPaths = new Set<string>();
  for (const [path, , oldHash] of edited) {
    const summary = await summarize(stored, ecosystem, path, stored.readVersion(path));
    summaries.push(summary);
    if (summary[2] !== oldHash) changedPaths.add(path);
  }
  return { summaries, hasEdits: edited.length > 0, changedPaths };
}
