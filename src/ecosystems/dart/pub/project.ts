import { getOrCreate } from '../../../common/collections.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { enclosingPackages, neighboursOf, type Packages, readPackages } from './packages.js';
import { type Pubspec, usesFlutter } from './pubspec.js';
import { type Resolution, readResolution } from './resolution.js';
import type { Reading } from './yaml-file.js';

/** What the manifests say of one project. */
export interface Project extends Reading, Packages {
  readonly hasFlutter: boolean;
  /** The root, or the root of the pub workspace above that it is a member of. */
  readonly lockFolder: string;
  readonly neighbours: readonly Pubspec[];
  /** That of `lockFolder`. */
  readonly resolution: Resolution | undefined;
  /** A package outside a pub workspace may have a lock file of its own; else the project's counts. */
  resolutionOf(pubspec: Pubspec): Resolution | undefined;
}

export function readProject({ snapshot, folder: root }: ProjectContext): Project {
  const reading: Reading = { snapshot, problems: [] };
  const packages = readPackages(reading, root);
  const enclosing = enclosingPackages(reading, root);
  const lockFolder = enclosing && isWorkspaceMember(packages.byFolder.get(root)) ? enclosing.root : root;
  const resolutions = new Map<string, Resolution | undefined>();
  const resolutionIn = (folder: string): Resolution | undefined =>
    getOrCreate(resolutions, folder, () => readResolution(reading, folder));
  const resolution = resolutionIn(lockFolder);
  return {
    ...reading,
    ...packages,
    hasFlutter: [...packages.byFolder.values()].some(usesFlutter),
    lockFolder,
    neighbours: neighboursOf(reading, packages, enclosing),
    resolution,
    resolutionOf: (pubspec) =>
      (isWorkspaceMember(pubspec) ? undefined : resolutionIn(pubspec.folder)) ?? resolution,
  };
}

export function isWorkspaceMember(pubspec: Pubspec | undefined): boolean {
  return pubspec?.file.fields.resolution === 'workspace';
}
