// Lists the package folders of a Termux repository, with their build scripts.
import { addTo, isRecord } from '../../../common/collections.js';
import { parseJson } from '../../../common/documents/json.js';
import { InputError } from '../../../common/errors.js';
import { baseName, childPath, joinPath, showFolder } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { createScriptReader, type Script } from './script.js';

export const REPO_FILE = 'repo.json';
export const BUILD_SCRIPT = 'build.sh';
const SUBPACKAGE_SUFFIX = '.subpackage.sh';

export interface Subpackage extends Script {
  readonly name: string;
}

/** One package folder. */
export interface SourcePackage extends Script {
  readonly name: string;
  readonly folder: string;
  /** The subpackages that are built for the architecture. */
  readonly subpackages: readonly Subpackage[];
  readonly excludedSubpackages: readonly Subpackage[];
}

export interface Tree {
  /** The folders of repo.json that exist. */
  readonly folders: readonly string[];
  /** Every package, including those that are not built for the architecture. */
  readonly sourcePackages: readonly SourcePackage[];
  /** A listed folder is absent, so a name that nothing defines may well exist. */
  readonly hasMissingFolder: boolean;
  readonly problems: readonly Problem[];
}

export function readTree({ snapshot, folder: root, options, host }: ProjectContext): Tree {
  const { folders, problems } = readPackageFolders(snapshot, root);
  const readScript = createScriptReader(snapshot, root, options.arch as string);
  const found = folders.flatMap((listed) =>
    [...listScriptsByPackage(snapshot, listed)]
      .filter(([, files]) => files.includes(BUILD_SCRIPT))
      .map(([name, files]) => ({ listed, name, files })),
  );
  const sourcePackages = found.map(({ listed, name, files }, index): SourcePackage => {
    host.progress('Reading packages', index, found.length);
    const folder = childPath(listed, name);
    // Packages in `gpkg` are built against glibc, and get a suffix that says so.
    const toPackageName = (written: string): string =>
      baseName(listed) === 'gpkg' ? toGlibcName(written) : written;
    const allSubpackages = files
      .filter((file) => file !== BUILD_SCRIPT)
      .map((file) => ({
        name: toPackageName(file.slice(0, -SUBPACKAGE_SUFFIX.length)),
        ...readScript(childPath(folder, file), 'TERMUX_SUBPKG_'),
      }));
    return {
      name: toPackageName(name),
      folder,
      subpackages: allSubpackages.filter((subpackage) => !subpackage.isExcluded),
      excludedSubpackages: allSubpackages.filter((subpackage) => subpackage.isExcluded),
      ...readScript(childPath(folder, BUILD_SCRIPT), 'TERMUX_PKG_'),
    };
  });
  return { folders, sourcePackages, hasMissingFolder: problems.length > 0, problems };
}

function readPackageFolders(snapshot: Snapshot, root: string): { folders: string[]; problems: Problem[] } {
  const path = childPath(root, REPO_FILE);
  const text = snapshot.read(path);
  if (text === undefined) return { folders: [childPath(root, 'packages')], problems: [] };
  const { value, lineOf } = parseJson(text, path);
  if (!isRecord(value)) {
    throw new InputError('the file must hold an object whose keys are the package folders.', {
      path,
      line: 1,
    });
  }
  const folders = new Set<string>();
  const problems: Problem[] = [];
  for (const key of Object.keys(value).filter((name) => name !== 'pkg_format')) {
    const folder = joinPath(root, key);
    if (snapshot.isFolder(folder)) folders.add(folder);
    else {
      const message = `The folder ${showFolder(key)} is absent, so unknown names count as external packages. Copy it in to have them checked.`;
      problems.push({ severity: 'warning', code: 'absent-folder', message, path, line: lineOf([key]) });
    }
  }
  return { folders: [...folders], problems };
}

/** Returns the names of the scripts directly inside each package folder. */
function listScriptsByPackage(snapshot: Snapshot, folder: string): Map<string, string[]> {
  const scripts = new Map<string, string[]>();
  const isScript = (file: string): boolean => file === BUILD_SCRIPT || file.endsWith(SUBPACKAGE_SUFFIX);
  const listed = snapshot.filesUnder(folder);
  // Add-on repositories copy folders in, and have git ignore them.
  const unlisted = listed.length === 0 ? snapshot.namesIn(folder) : [];
  const start = childPath(folder, '').length;
  for (const path of listed) {
    const slash = path.indexOf('/', start);
    if (slash === -1) unlisted.push(path.slice(start));
    else if (path.endsWith('.sh') && slash === path.lastIndexOf('/') && isScript(path.slice(slash + 1))) {
      addTo(scripts, path.slice(start, slash), path.slice(slash + 1));
    }
  }
  for (const name of unlisted) scripts.set(name, snapshot.namesIn(childPath(folder, name)).filter(isScript));
  return scripts;
}

function toGlibcName(name: string): string {
  if (name.split('-').some((part) => part === 'glibc' || part === 'glibc32')) return name;
  return name.endsWith('-static') ? name.replace(/-static$/, '-glibc-static') : `${name}-glibc`;
}
