import { joinPath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { readVariables, textOf, type Value } from '../bash/variables.js';
import { type Item, readList } from './dependency-list.js';

/** What a build.sh or a subpackage's file says of the graph. */
export interface Script {
  readonly path: string;
  readonly depends: readonly Item[];
  readonly buildDepends: readonly Item[];
  readonly antiDepends: readonly Item[];
  /** For the architecture that is being planned. */
  readonly isExcluded: boolean;
  readonly isMetapackage: boolean;
  readonly hasStaticSplit: boolean;
  /** '' when unset. */
  readonly dependOnParent: string;
  readonly dependOnParentLine: number;
  /** The package folders whose files it uses by path, as for a shared version or patch. */
  readonly borrows: readonly string[];
  readonly fault: Problem | undefined;
}

export type ScriptReader = (path: string, prefix: 'TERMUX_PKG_' | 'TERMUX_SUBPKG_') => Script;

const VARIABLES = [
  'DEPENDS',
  'BUILD_DEPENDS',
  'ANTI_BUILD_DEPENDS',
  'EXCLUDED_ARCHES',
  'BLACKLISTED_ARCHES',
  'METAPACKAGE',
  'NO_STATICSPLIT',
  'DEPEND_ON_PARENT',
] as const;
const WANTED = new Set(VARIABLES.flatMap((name) => [`TERMUX_PKG_${name}`, `TERMUX_SUBPKG_${name}`]));
const UNCLOSED = 'A quote, bracket or here-document that opens in this statement never closes. Close it.';

const BORROWED = /TERMUX_(?:SCRIPTDIR\}?"?\/([\w-]*packages|gpkg)|PKG_BUILDER_DIR\}?"?\/\.\.)\/(\w[\w.+-]*)/g;

export function scriptReader(snapshot: Snapshot, root: string, arch: string): ScriptReader {
  const kind = `termux script for ${arch} in ${root}`;
  const given = new Map([
    ['TERMUX_ARCH', arch],
    ['TERMUX_ARCH/_/-', arch.replace('_', '-')],
  ]);
  const read: ScriptReader = (path, prefix) => {
    const text = snapshot.read(path) ?? '';
    const { values, unclosedLine: line } = readVariables(text, WANTED, given);
    const variable = (name: (typeof VARIABLES)[number]): Value | undefined => values.get(prefix + name);
    const excludedArches = `${textOf(variable('EXCLUDED_ARCHES'))} ${textOf(variable('BLACKLISTED_ARCHES'))}`;
    const onParent = variable('DEPEND_ON_PARENT');
    return {
      path,
      depends: readList(variable('DEPENDS'), path),
      buildDepends: readList(variable('BUILD_DEPENDS'), path),
      antiDepends: readList(variable('ANTI_BUILD_DEPENDS'), path),
      isExcluded: excludedArches.split(/[,\s]/).includes(arch),
      isMetapackage: textOf(variable('METAPACKAGE')) === 'true',
      hasStaticSplit: textOf(variable('NO_STATICSPLIT')) !== 'true',
      dependOnParent: textOf(onParent),
      dependOnParentLine: onParent?.[0]?.line ?? 1,
      borrows: borrowedFolders(text, root, path),
      fault: line ? { severity: 'error', code: 'invalid-script', message: UNCLOSED, path, line } : undefined,
    };
  };
  return (path, prefix) => snapshot.once(kind, path, () => read(path, prefix));
}

function borrowedFolders(text: string, root: string, path: string): string[] {
  const folders = new Set<string>();
  for (let match = BORROWED.exec(text); match; match = BORROWED.exec(text)) {
    const [, listed, name = ''] = match;
    folders.add(listed ? joinPath(root, listed, name) : joinPath(path, '../..', name));
  }
  return [...folders];
}
