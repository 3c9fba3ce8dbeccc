// A repository can hold several projects. A file that belongs to one of them need not affect the others.

import { addTo, getOrCreate, groupBy } from '../../common/collections.js';
import { foldersUpFrom, isInside } from '../../common/paths.js';
import type { Project } from '../plan/plan.js';
import { isFileViewOf, isSameFamily } from './project-family.js';
import type { Reader } from './unit-inputs.js';

/** A project whose folder holds a file, or one of whose units owns it. */
interface Holder {
  readonly project: Project;
  readonly isOwner: boolean;
}

/** Every project asks about every changed file, so this index avoids a pass over all projects for each answer. */
export class ProjectIndex {
  private readonly projectsByFolder: ReadonlyMap<string, readonly Project[]>;
  private readonly ownersByPath = new Map<string, Project[]>();
  private readonly holdersByPath = new Map<string, Holder[]>();

  /** `readersByProject` holds each project's readers of the changed files, by path. */
  constructor(readersByProject: ReadonlyMap<Project, ReadonlyMap<string, readonly Reader[]>>) {
    this.projectsByFolder = groupBy(readersByProject.keys(), ({ folder }) => folder);
    for (const [project, readersByPath] of readersByProject) {
      for (const [path, readers] of readersByPath) {
        if (readers.some(({ kind }) => kind === 'source')) addTo(this.ownersByPath, path, project);
      }
    }
  }

  /** Returns true when a changed file belongs only to other projects, so that it cannot affect `own`. */
  belongsToAnotherProject(path: string, own: Project): boolean {
    return this.findHolders(path).some(
      (holder) => holder.project !== own && belongsOnlyTo(holder, path, own),
    );
  }

  private findHolders(path: string): Holder[] {
    return getOrCreate(this.holdersByPath, path, () => {
      const owners = this.ownersByPath.get(path) ?? [];
      const enclosing = foldersUpFrom(path).flatMap((folder) => this.projectsByFolder.get(folder) ?? []);
      return [
        ...owners.map((project) => ({ project, isOwner: true })),
        ...enclosing.map((project) => ({ project, isOwner: false })),
      ];
    });
  }
}

function belongsOnlyTo({ project: other, isOwner }: Holder, path: string, own: Project): boolean {
  // The modules of a workspace get no jobs of their own, so a build script among them must affect the packages.
  if (isFileViewOf(own, other)) return false;
  // A file in a sibling project or a nested project belongs to that project.
  const otherContainsOwn = isInside(other.folder, own.folder);
  if (isInside(other.folder, path) && !otherContainsOwn) return true;
  // Cargo and Go name every file that they take from another project, and a scan finds those.
  if (isOwner && own.compiler && other.ecosystem === own.ecosystem) return true;
  // Otherwise only a project of modules may ignore the file, and only if a unit of the other project owns it.
  if (!isOwner || own.grain !== 'file') return false;
  return isSameFamily(own, other) || other.grain === 'file';
}
