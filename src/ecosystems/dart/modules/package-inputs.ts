// A package can use the code of another package without any import leading there. That code is then an input of all
// its units, so that a change to it is not missed.
import { getOrCreate } from '../../../common/collections.js';
import { childPath } from '../../../common/paths.js';
import type { LinkedLibrary } from '../libraries/linker.js';
import type { Project } from '../pub/project.js';
import type { Pubspec } from '../pub/pubspec.js';

/** Returns, for each package with a library, the files that it uses without importing them. */
export function listPackageInputs(
  project: Project,
  libraries: readonly LinkedLibrary[],
): Map<Pubspec, string[]> {
  const owners = new Map(libraries.map(({ name, owner }) => [name, owner]));
  const importedPackages = new Map<Pubspec, Set<Pubspec | undefined>>();
  for (const { owner, edges } of libraries) {
    const imported = getOrCreate(importedPackages, owner, () => new Set());
    for (const { to } of edges) imported.add(owners.get(to));
  }
  const { resolver, snapshot } = project;
  const inputs = new Map<Pubspec, string[]>();
  for (const [owner, imported] of importedPackages) {
    // A dependency that is never imported is a code generator, a set of lints, or a plugin's implementation.
    const unimported = resolver
      .findDependenciesInOtherGroups(owner)
      .filter((dependency) => !imported.has(dependency));
    const used = resolver.addTransitiveDependencies(owner, [
      ...unimported,
      ...resolver.findOverriddenIndirectly(owner),
    ]);
    const others = used.filter((pubspec) => pubspec !== owner);
    inputs.set(
      owner,
      others.flatMap(({ folder }) => snapshot.filesUnder(childPath(folder, 'lib'))),
    );
  }
  return inputs;
}
