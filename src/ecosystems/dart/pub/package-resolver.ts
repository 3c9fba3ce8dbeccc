import { getOrCreate } from '../../../common/collections.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type PackageGroup, resolvePathDependency } from './packages.js';
import type { Dependency, Pubspec } from './pubspec.js';

/**
 * Says which package of the project a name means. As in pub, each package resolves names for itself: two packages
 * may share a name, and outside a workspace or melos a plain version means the published package.
 */
export class PackageResolver {
  private readonly closures = new Map<Pubspec, Map<string, Pubspec>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly byFolder: ReadonlyMap<string, Pubspec>,
    private readonly groups: ReadonlyMap<Pubspec, PackageGroup>,
  ) {}

  /** Returns `undefined` when the name means an external package to `importer`. */
  resolve(importer: Pubspec, name: string): Pubspec | undefined {
    if (name === importer.name) return importer;
    const declared = importer.dependencies.get(name);
    if (declared) return this.resolveDependency(importer, declared);
    // Dart also lets a package import whatever else pub resolved for it.
    return (
      this.findMember(importer, name) ??
      this.findClosure(importer).get(name) ??
      this.findDependent(importer, name)
    );
  }

  /**
   * An override also applies to the dependencies of the package that states it. Returns the packages that `importer`
   * uses only in this way: a dependency, taken alone, would use the published one, so no edge leads there.
   */
  findOverriddenIndirectly(importer: Pubspec): Pubspec[] {
    if (importer.overrides.size === 0) return [];
    const closure = this.findClosure(importer);
    const overridden = new Set<Pubspec>();
    for (const dependency of closure.values()) {
      for (const { name } of dependency.regularDependencies) {
        const target = closure.get(name);
        if (target && target !== this.resolve(dependency, name)) overridden.add(target);
      }
    }
    return [...overridden];
  }

  /** Returns the packages outside its own workspace that `importer` declares. An override alone does not count. */
  findDependenciesInOtherGroups(importer: Pubspec): Pubspec[] {
    return [...importer.regularDependencies, ...importer.devDependencies]
      .flatMap(({ name }) => this.resolve(importer, name) ?? [])
      .filter((dependency) => this.groups.get(dependency) !== this.groups.get(importer));
  }

  /** Returns these packages and all that they depend on, as `importer` resolves them. */
  addTransitiveDependencies(importer: Pubspec, packages: readonly Pubspec[]): Pubspec[] {
    const reached = new Set(packages);
    for (const pubspec of reached) {
      for (const { name } of pubspec.regularDependencies) {
        const dependency = this.findClosure(importer).get(name) ?? this.resolve(pubspec, name);
        if (dependency) reached.add(dependency);
      }
    }
    return [...reached];
  }

  /** Returns, by name, the project's packages that pub would resolve for `importer` at any depth. */
  private findClosure(importer: Pubspec): Map<string, Pubspec> {
    return getOrCreate(this.closures, importer, () => {
      const closure = new Map<string, Pubspec>();
      const queue = [...importer.dependencies.values()];
      for (const dependency of queue) {
        if (closure.has(dependency.name)) continue;
        const target = this.resolveDependency(importer, dependency);
        if (!target) continue;
        closure.set(dependency.name, target);
        for (const next of target.regularDependencies) queue.push(next);
      }
      return closure;
    });
  }

  private resolveDependency(importer: Pubspec, declared: Dependency): Pubspec | undefined {
    const { name } = declared;
    const group = this.groups.get(importer);
    const rootOverride = group?.byFolder.get(group.root)?.overrides.get(name);
    const dependency = importer.overrides.get(name) ?? rootOverride ?? declared;
    const folder = resolvePathDependency(this.snapshot, dependency);
    const byPath = folder === undefined ? undefined : this.byFolder.get(folder);
    return byPath ?? this.findMember(importer, name);
  }

  /** A path dependency is compiled as part of the package that uses it, so it can import that package undeclared. */
  private findDependent(importer: Pubspec, name: string): Pubspec | undefined {
    const member = this.groups.get(importer)?.members.get(name);
    return member && this.findClosure(member).get(importer.name) === importer ? member : undefined;
  }

  private findMember(importer: Pubspec, name: string): Pubspec | undefined {
    const members = this.groups.get(importer)?.members;
    return members?.has(importer.name) ? members.get(name) : undefined;
  }
}
