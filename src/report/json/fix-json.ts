// Builds the output of `fix --json`.
import { isUtf8 } from 'node:buffer';
import { resolve } from 'node:path';
import { relativePath } from '../../common/paths.js';
import type { FixRun, ProjectFixes } from '../../fixes/fix-project.js';
import { formatPatch } from '../../fixes/patch.js';
import type { UnfixedCycle } from '../../fixes/round.js';
import type { ImportChange } from '../../model/fixes.js';

/** Relative paths are relative to `root`. */
export interface ProjectFixJson {
  readonly ecosystem: string;
  readonly root: string;
  readonly files: readonly string[];
  readonly changes: readonly ImportChange[];
  /** The modules that were in a cycle, and are in none after the edits. */
  readonly freed: readonly string[];
  readonly unfixed: readonly UnfixedCycle[];
  readonly skipped?: string | undefined;
}

export interface FixJson {
  readonly version: 1;
  readonly dryRun: boolean;
  readonly projects: readonly ProjectFixJson[];
  /** This is `null` when the patch is not UTF-8. */
  readonly patch: string | null;
}

/** `root` is the absolute folder that the plans' paths are relative to. */
export function toFixJson(root: string, { projects, isDryRun }: FixRun): FixJson {
  const patch = formatPatch(projects.flatMap(({ files }) => files));
  return {
    version: 1,
    dryRun: isDryRun,
    projects: projects.map((project) => toProjectJson(root, project)),
    patch: isUtf8(patch) ? patch.toString() : null,
  };
}

function toProjectJson(
  root: string,
  { before, after, files, fixes, unfixed, skipped }: ProjectFixes,
): ProjectFixJson {
  const { ecosystem, folder } = before;
  const makeLocal = <Placed extends { readonly path: string }>(placed: Placed): Placed => ({
    ...placed,
    path: relativePath(folder, placed.path),
  });
  const stillInCycles = new Set(after.cycles.flatMap(({ members }) => members));
  return {
    ecosystem,
    root: resolve(root, folder),
    files: files.map(({ path }) => relativePath(folder, path)),
    changes: fixes.flatMap(({ changes }) => changes.map(makeLocal)),
    freed: before.cycles.flatMap(({ members }) => members).filter((member) => !stillInCycles.has(member)),
    unfixed: unfixed.map(({ members, imports }) => ({ members, imports: imports.map(makeLocal) })),
    skipped,
  };
}
