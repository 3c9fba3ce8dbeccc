// Turns what the units of one project read into the keys of their tasks. Paths are relative to the build's root.

import type { Plan } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import { getOrCreate } from '../../common/collections.js';
import { escapeGlob, matchesPatterns, parsePattern } from '../../common/globs/patterns.js';
import { sortedUnique } from '../../common/order.js';
import { isInside, joinPath, parentFolder, relativePath } from '../../common/paths.js';
import type { ProjectScan } from '../../model/scanned-inputs.js';
import type { PlannedProject } from '../../projects/projects.js';
import { planWithoutEntries } from '../../projects/whole-project.js';
import { keys, type Requirement } from '../store/keys.js';
import type { ScanCache } from './cache/scan-cache.js';
import type { DefinitionContext } from './definition-context.js';
import { type InputFiles, listInputFiles, looksLikeTooling } from './input-files.js';
import type { UnitSources } from './values.js';

export async function openUnitKeys(
  project: PlannedProject,
  definitions: DefinitionContext,
  scanCache: ScanCache,
): Promise<UnitKeys> {
  const { ecosystem, context, graph } = project;
  // Entries choose what to build. They must not change which unit owns a file.
  const whole = await planWithoutEntries(project);
  const scan = await scanCache.scanProject(whole);
  const files = await listInputFiles(definitions.planning, whole, scan);
  const versionsByUnit = await ecosystem.readExternalVersions?.(context, graph);
  const allVersions = JSON.stringify(
    versionsByUnit
      ? [...versionsByUnit]
      : (graph.packages?.map(({ name, version }) => [name, version]) ?? []),
  );
  return new UnitKeys(
    whole.plan,
    definitions,
    scan,
    files,
    (unit) => versionsByUnit?.get(unit) ?? allVersions,
  );
}

export class UnitKeys {
  private readonly sourcesByUnit = new Map<string, string[]>();
  private readonly sharedAtTop: readonly string[];
  private readonly sharedDeeperKey: Requirement;
  private projectIndex: number | undefined;

  constructor(
    readonly plan: Plan,
    private readonly definitions: DefinitionContext,
    readonly scan: ProjectScan,
    private readonly files: InputFiles,
    private readonly describeExternalPackages: (unit: string) => string,
  ) {
    // A shared file near the project's top gets a key of its own, so that a reason can name it.
    const shared = sortedUnique(this.toLocalPaths(files.shared)).filter(
      (path) =>
        !definitions.isOutput(path) && (looksLikeTooling(path) || !definitions.isGeneratorInput(path)),
    );
    const isAtTop = (path: string): boolean =>
      isInside(parentFolder(joinPath(definitions.planning.scope, path)), plan.folder);
    const deeper = shared.filter((path) => !isAtTop(path));
    this.sharedAtTop = shared.filter(isAtTop);
    this.sharedDeeperKey = definitions.values.define(
      `a file that no ${plan.words.unit} owns in ${projectTitle(plan)}`,
      { kind: 'files', paths: deeper },
    );
  }

  /** Returns the files that the unit owns or names, without those that tasks generate. */
  listSources(unit: string): string[] {
    return getOrCreate(this.sourcesByUnit, unit, () =>
      this.toLocalPaths(sortedUnique(this.files.declared.get(unit) ?? [])).filter((path) =>
        this.definitions.isSource(path),
      ),
    );
  }

  /** Returns the files outside the unit that it reads without declaring them. */
  listDiscoveredFiles(unit: string): string[] {
    return this.toLocalPaths(this.files.discovered.get(unit) ?? []);
  }

  listUndeclaredDependencies(unit: string): readonly string[] {
    return this.scan.get(unit)?.undeclaredDependencies ?? [];
  }

  /**
   * Returns the files that the unit's dependents read beside the outputs of its tasks. Returns `undefined` when they
   * also load a file that is neither a source nor one of those outputs, so that any input may matter to them.
   */
  listExportedFiles(unit: string, ownTasks: readonly string[]): string[] | undefined {
    const { exportedFiles = [], builtEntryPoints = [] } = this.scan.get(unit) ?? {};
    const { outputs } = this.definitions;
    const isOwnOutput = (path: string): boolean =>
      // An entry point may leave out its extension or its index file.
      [path, `${path}.js`, `${path}/index.js`].some((candidate) =>
        outputs.findMatchingOwners(candidate).some((task) => ownTasks.includes(task)),
      );
    if (!this.toLocalPaths(builtEntryPoints).every(isOwnOutput)) return undefined;
    return this.toLocalPaths(exportedFiles).filter((path) => !this.definitions.isOutput(path));
  }

  /** Returns the keys of the files that any unit may read, as far as `isRead` lets them through. */
  listSharedKeys(isRead: (path: string) => boolean): Requirement[] {
    return [...this.sharedAtTop.filter(isRead).map((path) => this.makeFileKey(path)), this.sharedDeeperKey];
  }

  makeExternalPackagesKey(task: string, unit: string): Requirement {
    const { values } = this.definitions;
    const textIndex = values.addText(this.describeExternalPackages(unit));
    // Stores hold the key under this name, so another wording would rebuild every task once.
    return values.define(`the outside packages of "${task}"`, { kind: 'text', textIndex });
  }

  /** Returns a key for the sources of a unit and of all that it reaches, for a dependency that is not built first. */
  makeSourcesKey(unit: string): Requirement {
    const { values } = this.definitions;
    this.projectIndex ??= values.addProject(this.listUnitSources());
    const name = `a source under "${unit}" in ${projectTitle(this.plan)}`;
    return values.define(name, { kind: 'sources', projectIndex: this.projectIndex, unit });
  }

  /** A submodule or a link may stand for a whole folder. */
  makeFileKey(path: string): Requirement {
    const { snapshot, scope } = this.definitions.planning;
    const snapshotPath = scope === '' ? path : joinPath(scope, path);
    const kind = snapshot.source.listed.get(snapshotPath);
    const isSubmodule = kind === undefined && snapshot.submodules.includes(snapshotPath);
    const isFolder = isSubmodule || (kind === 'link' && snapshot.isFolder(snapshotPath));
    return isFolder ? keys.files(escapeGlob(path)) : keys.file(path);
  }

  /** Returns the declared tasks that may write a source of the unit, and so should run before it. */
  listGenerators(unit: string): string[] {
    const { outputs, planning } = this.definitions;
    const folder = this.plan.units.get(unit)?.folder;
    if (folder === undefined) {
      const writers = this.listSources(unit).flatMap((path) => outputs.findMatchingOwners(path));
      return writers.filter((task) => this.definitions.isDeclaredTask(task));
    }
    const localFolder = relativePath(planning.scope, folder);
    return outputs
      .findNearbyPatterns(localFolder)
      .filter(
        ([, { base, rest }]) => isInside(localFolder, base) || rest.includes('/') || rest.includes('**'),
      )
      .map(([task]) => task)
      .filter((task) => this.definitions.isDeclaredTask(task));
  }

  toLocalPaths(paths: readonly string[]): string[] {
    const { scope } = this.definitions.planning;
    return paths.map((path) => relativePath(scope, path));
  }

  private listUnitSources(): UnitSources[] {
    return [...this.plan.units.values()].map(({ name, edges }) => {
      // What only a unit's tests use cannot matter to the unit's dependents.
      const targets = edges.filter(({ kind }) => kind !== 'test').map(({ to }) => to);
      const discovered = this.listDiscoveredFiles(name).filter((path) => !this.definitions.isOutput(path));
      return {
        name,
        dependencies: [...targets, ...this.listUndeclaredDependencies(name)],
        paths: [...new Set([...this.listSources(name), ...discovered])],
        textIndex: this.definitions.values.addText(this.describeExternalPackages(name)),
      };
    });
  }
}

/** Returns a test that lets every file through, unless a `!GLOB` among the task's `inputs` takes it out. */
export function createInputFilter(inputs: readonly string[]): (path: string) => boolean {
  if (inputs.length === 0) return () => true;
  const patterns = ['.', '..', ...inputs].map(parsePattern);
  return (path) => matchesPatterns(patterns, path);
}
