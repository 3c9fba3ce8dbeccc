// Step 1: the libraries of every package, the same on all platforms.
import { childPath, isInside } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import type { Project } from '../pub/project.js';
import type { Pubspec } from '../pub/pubspec.js';
import { dartFilesIn, SOURCE_FOLDERS } from '../pub/source-files.js';
import { type SourceFacts, scanSource } from '../source/scan.js';

export interface Library extends SourceFacts {
  readonly path: string;
  readonly owner: Pubspec;
  /** The source folder that holds it. */
  readonly folder: string;
  /** Under `lib/src`. */
  readonly isPrivate: boolean;
  readonly isEntrypoint: boolean;
}

export interface Sources {
  readonly libraries: ReadonlyMap<string, Library>;
  /** The other Dart files, and why each is no library. */
  readonly others: ReadonlyMap<string, 'part' | 'internal'>;
  /** The source folders that hold any. */
  readonly folders: readonly string[];
}

/** The only packages that may use the SDK's private libraries. */
const SDK_PACKAGES: ReadonlySet<string> = new Set(['js', 'dart_internal']);

export function readSources(context: ProjectContext, project: Project): Sources {
  const files = [...project.byFolder.values()].flatMap((owner) =>
    SOURCE_FOLDERS.map((name) => childPath(owner.folder, name)).flatMap((folder) =>
      dartFilesIn(context.snapshot, folder)
        .filter((path) => !context.isExcluded(path))
        .map((path) => ({ path, owner, folder })),
    ),
  );
  const [libraries, others] = [new Map<string, Library>(), new Map<string, 'part' | 'internal'>()];
  for (const [done, { path, owner, folder }] of files.entries()) {
    context.host.progress('Reading Dart files', done, files.length);
    const facts = readFacts(project, path);
    const isInternal =
      !SDK_PACKAGES.has(owner.name) && facts.directives.some(({ uri }) => uri?.startsWith('dart:_'));
    if (facts.isPart || isInternal) others.set(path, facts.isPart ? 'part' : 'internal');
    else {
      const isPrivate = isInside(childPath(owner.folder, 'lib/src'), path);
      const isEntrypoint = facts.hasMain || (folder === childPath(owner.folder, 'lib') && !isPrivate);
      libraries.set(path, { ...facts, path, owner, folder, isPrivate, isEntrypoint });
    }
  }
  return { libraries, others, folders: [...new Set(files.map(({ folder }) => folder))] };
}

function readFacts({ snapshot, problems }: Project, path: string): SourceFacts {
  const facts = snapshot.once('dart source', path, () => scanSource(snapshot.read(path) ?? ''));
  if (facts.fault) {
    const message = `Not valid Dart (${facts.fault.detail}), so imports or a main may be missed. Correct the syntax here.`;
    problems.push({ severity: 'warning', code: 'invalid-dart', message, path, line: facts.fault.line });
  }
  return facts;
}
