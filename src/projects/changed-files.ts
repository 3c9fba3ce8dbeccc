import { addTo } from '../common/collections.js';
import { matchGlobsAndContents, type PathTest } from '../common/globs/globs.js';
import { childPath, foldersUpFrom, joinPath, relativePath } from '../common/paths.js';
import { asList, CONFIG_FILE } from '../config/settings.js';
import type { FileChange } from '../model/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { PlanningContext } from './planning-context.js';

export interface ChangedFiles {
  /** A changed file that affects every unit, if there is one. */
  readonly global: string | undefined;
  /** Both names of a renamed file, and none that the config ignores. */
  readonly paths: readonly string[];
  /** The names that links give to `paths`. */
  readonly aliases: readonly string[];
  /** Those of `paths` that may stand for a whole folder: submodules and links. */
  readonly folders: readonly string[];
}

/** The config's `affected.global` and `affected.ignore`, as tests of the snapshot's paths. */
export function affectedRules({
  scope,
  config,
}: PlanningContext): Record<'isGlobal' | 'isIgnored', PathTest> {
  const testOf = (globs: string | readonly string[] | undefined): PathTest => {
    const matches = matchGlobsAndContents(asList(globs));
    return (path) => matches(relativePath(scope, path));
  };
  return { isGlobal: testOf(config.affected?.global), isIgnored: testOf(config.affected?.ignore) };
}

export function changedFiles(planning: PlanningContext, changes: readonly FileChange[]): ChangedFiles {
  const { snapshot, scope } = planning;
  const { isGlobal, isIgnored } = affectedRules(planning);
  const configFile = childPath(scope, CONFIG_FILE);
  const all = [...new Set(changes.flatMap(({ before, after }) => [after, before]))].filter(
    (path) => path !== undefined,
  );
  const paths = all.filter((path) => !isIgnored(path));
  const aliases = aliasesOf(paths, snapshot);
  const present = new Set(changes.map(({ after }) => after));
  return {
    global: all.concat(aliases).find((path) => path === configFile || isGlobal(path)),
    paths,
    aliases,
    folders: paths.filter((path) => present.has(path) && snapshot.source.listed.get(path) !== 'file'),
  };
}

function aliasesOf(paths: readonly string[], snapshot: Snapshot): string[] {
  const linksTo = new Map<string, string[]>();
  for (const [link, kind] of paths.length > 0 ? snapshot.source.listed : []) {
    if (kind !== 'link') continue;
    // The first step counts too: it may be another link, or a file that is gone.
    const next = joinPath(link, '..', snapshot.source.linkTarget(link));
    for (const target of new Set([next, snapshot.realPath(link) ?? next])) addTo(linksTo, target, link);
  }
  if (linksTo.size === 0) return [];
  return paths.flatMap((path) =>
    foldersUpFrom(path).flatMap((target) =>
      (linksTo.get(target) ?? []).map((link) => joinPath(link, relativePath(target, path))),
    ),
  );
}
