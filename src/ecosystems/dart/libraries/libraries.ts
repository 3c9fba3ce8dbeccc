// Finds the libraries of every package. They are the same on all platforms.
import { childPath, isInside } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Project } from '../pub/project.js';
import type { Pubspec } from '../pub/pubspec.js';
import { listDartFiles, SOURCE_FOLDERS } from '../pub/source-files.js';
import { type ScannedSource, scanSource } from '../source/scan.js';

interface DartFile {
  readonly path: string;
  readonly owner: Pubspec;
  /** The source folder that holds it, such as the package's `lib` or `test`. */
  readonly folder: string;
}

export interface Library extends DartFile, ScannedSource {
  /** It lies under `lib/src`. */
  readonly isPrivate: boolean;
  /** It has a `main`, or other packages may import it. */
  readonly isEntrypoint: boolean;
}

export interface Sources {
  readonly libraries: ReadonlyMap<string, Library>;
  /** The other Dart files: parts, and files that use the SDK's internal libraries. */
  readonly nonLibraries: ReadonlyMap<string, 'part' | 'internal'>;
  /** The source folders that hold a Dart file. */
  readonly folders: readonly string[];
}

/** Only these packages may use the SDK's internal libraries. */
const SDK_PACKAGES: ReadonlySet<string> = new Set(['js', 'dart_internal']);

export function readSources(context: ProjectContext, project: Project): Sources {
  const files = [...project.byFolder.values()].flatMap((owner) => listPackageFiles(context, owner));
  const libraries = new Map<string, Library>();
  const nonLibraries = new Map<string, 'part' | 'internal'>();
  for (const [index, file] of files.entries()) {
    context.host.progress('Reading Dart files', index, files.length);
    const { path, owner, folder } = file;
    const source = scanFile(project, path);
    if (source.isPart) {
      nonLibraries.set(path, 'part');
    } else if (
      !SDK_PACKAGES.has(owner.name) &&
      source.directives.some(({ uri }) => uri?.startsWith('dart:_'))
    ) {
      nonLibraries.set(path, 'internal');
    } else {
      const isPrivate = isInside(childPath(owner.folder, 'lib/src'), path);
      const isPublic = folder === childPath(owner.folder, 'lib') && !isPrivate;
      libraries.set(path, { ...source, ...file, isPrivate, isEntrypoint: source.hasMain || isPublic });
    }
  }
  return { libraries, nonLibraries, folders: [...new Set(files.map(({ folder }) => folder))] };
}

function listPackageFiles({ snapshot, isExcluded }: ProjectContext, owner: Pubspec): DartFile[] {
  return SOURCE_FOLDERS.flatMap((name) => {
    const folder = childPath(owner.folder, name);
    return listDartFiles(snapshot, folder)
      .filter((path) => !isExcluded(path))
      .map((path) => ({ path, owner, folder }));
  });
}

function scanFile({ snapshot, problems }: Project, path: string): ScannedSource {
  const source = snapshot.once('dart source', path, () => scanSource(snapshot.read(path) ?? ''));
  if (source.error) {
    const message = `Not valid Dart (${source.error.detail}), so imports or a main may be missed. Correct the syntax here.`;
    problems.push({ severity: 'warning', code: 'invalid-dart', message, path, line: source.error.line });
  }
  return source;
}
