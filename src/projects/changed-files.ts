// Prepares the list of changed files from which the affected units are found.
import type { ChangedFiles } from '../analysis/affected/find-affected.js';
import { addTo } from '../common/collections.js';
import { matchGlobsAndContents, type PathTest } from '../common/globs/globs.js';
import { childPath, foldersUpFrom, joinPath, relativePath } from '../common/paths.js';
import { asList, CONFIG_FILE } from '../config/settings.js';
import type { FileChange } from '../model/graph.js';
import type { Snapshot } from '../snapshot/snapshot.js';
import type { PlanningContext } from './planning-context.js';

/** Returns `affected.global` and `affected.ignore` of the config file, as tests for paths of the snapshot. */
export function readAffectedSettings({
  scope,
  config,
}: PlanningContext): Record<'isGlobal' | 'isIgnored', PathTest> {
  const compileGlobs = (globs: string | readonly string[] | undefined): PathTest => {
    if (globs === undefined) return () => false;
    const matches = matchGlobsAndContents(asList(globs));
    return (path) => matches(relativePath(scope, path));
  };
  return {
    isGlobal: compileGlobs(config.affected?.global),
    isIgnored: compileGlobs(config.affected?.ignore),
  };
}

export function listChangedFiles(planning: PlanningContext, changes: readonly FileChange[]): ChangedFiles {
  const { snapshot, scope } = planning;
  const { isGlobal, isIgnored } = readAffectedSettings(planning);
  const configFile = childPath(scope, CONFIG_FILE);
  const oldAndNewPaths = new Set(changes.flatMap(({ before, after }) => [after, before]));
  const allPaths = [...oldAndNewPaths].filter((path) => path !== undefined);
  const paths = allPaths.filter((path) => !isIgnored(path));
  const aliases = findAliases(paths, snapshot);
  const headPaths = new Set(changes.map(({ after }) => after));
  return {
    global: allPaths.concat(aliases).find((path) => path === configFile || isGlobal(path)),
    paths,
    aliases,
    folders: paths.filter((path) => headPaths.has(path) && snapshot.source.listed.get(path) !== 'file'),
    hasDeletions: paths.some((path) => !headPaths.has(path)),
  };
}

/** Returns the other names that symbolic links give to these paths. */
function findAliases(paths: readonly string[], snapshot: Snapshot): string[] {
  if (paths.length === 0) return [];
  const linksByTarget = new Map<string, string[]>();
  for (const [link, kind] of snapshot.source.listed) {
    if (kind !== 'link') continue;
    // The direct target counts as well as the final one, because it may be another link or a deleted file.
    const directTarget = joinPath(link, '..', snapshot.source.linkTarget(link));
    const finalTarget = snapshot.realPath(link) ?? directTarget;
    for (const target of new Set([directTarget, finalTarget])) addTo(linksByTarget, target, link);
  }
  if (linksByTarget.size === 0) return [];
  return paths.flatMap((path) =>
    foldersUpFrom(path).flatMap((target) =>
      (linksByTarget.get(target) ?? []).map((link) => joinPath(link, relativePath(target, path))),
    ),
  );
}
