// Reads the dependencies and settings of a Termux package from its build script, without running it.
import { joinPath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { joinValue, readVariables, type Value } from '../bash/variables.js';
import { type Dependency, parseDependencyList } from './dependency-list.js';

/** What a build.sh or a subpackage's file says about the graph. */
export interface Script {
  readonly path: string;
  readonly depends: readonly Dependency[];
  readonly buildDepends: readonly Dependency[];
  readonly antiDepends: readonly Dependency[];
  /** It is not built for the architecture that is being planned. */
  readonly isExcluded: boolean;
  readonly isMetapackage: boolean;
  readonly hasStaticSplit: boolean;
  /** The value of `DEPEND_ON_PARENT`, or '' when it is not set. */
  readonly dependOnParent: string;
  readonly dependOnParentLine: number;
  /** The package folders whose files it uses by path, such as for a shared version or patch. */
  readonly referencedFolders: readonly string[];
  readonly syntaxProblem: Problem | undefined;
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

const PACKAGE_FOLDER_REFERENCE =
  /TERMUX_(?:SCRIPTDIR\}?"?\/([\w-]*packages|gpkg)|PKG_BUILDER_DIR\}?"?\/\.\.)\/(\w[\w.+-]*)/g;

export function createScriptReader(snapshot: Snapshot, root: string, arch: string): ScriptReader {
  const cacheKey = `termux script for ${arch} in ${root}`;
  const predefined = new Map([
    ['TERMUX_ARCH', arch],
    ['TERMUX_ARCH/_/-', arch.replace('_', '-')],
  ]);
  const read: ScriptReader = (path, prefix) => {
    const text = snapshot.read(path) ?? '';
    const { values, unclosedLine: line } = readVariables(text, WANTED, predefined);
    const getVariable = (name: (typeof VARIABLES)[number]): Value | undefined => values.get(prefix + name);
    const excludedArches = `${joinValue(getVariable('EXCLUDED_ARCHES'))} ${joinValue(getVariable('BLACKLISTED_ARCHES'))}`;
    const onParent = getVariable('DEPEND_ON_PARENT');
    return {
      path,
      depends: parseDependencyList(getVariable('DEPENDS'), path),
      buildDepends: parseDependencyList(getVariable('BUILD_DEPENDS'), path),
      antiDepends: parseDependencyList(getVariable('ANTI_BUILD_DEPENDS'), path),
      isExcluded: excludedArches.split(/[,\s]/).includes(arch),
      isMetapackage: joinValue(getVariable('METAPACKAGE')) === 'true',
      hasStaticSplit: joinValue(getVariable('NO_STATICSPLIT')) !== 'true',
      dependOnParent: joinValue(onParent),
      dependOnParentLine: onParent?.[0]?.line ?? 1,
      referencedFolders: findReferencedFolders(text, root, path),
      syntaxProblem: line
        ? { severity: 'error', code: 'invalid-script', message: UNCLOSED, path, line }
        : undefined,
    };
  };
  return (path, prefix) => snapshot.once(cacheKey, path, () => read(path, prefix));
}

function findReferencedFolders(text: string, root: string, path: string): string[] {
  const folders = new Set<string>();
  for (const match of text.matchAll(PACKAGE_FOLDER_REFERENCE)) {
    const [, listed, name = ''] = match;
    folders.add(listed ? joinPath(root, listed, name) : joinPath(path, '../..', name));
  }
  return [...folders];
}
