// This is where "affected" is decided. For each project, a change affects:
//   1. the units that are new, have moved or have other dependencies (graph-changes.ts);
//   2. the units that read a changed file (unit-inputs.ts), unless the ecosystem knows better, as for a lock file;
//   3. every unit, if a global input changed, or a file that no unit owns and that a build may read;
//   4. the units whose own files refer to a changed file, where the ecosystem scans for that;
//   5. every unit that depends on one of those, except beyond a test-only dependency (spread.ts).

import type { ProjectScan } from '../../model/scanned-inputs.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Plan } from '../plan/plan.js';
import { findGraphChanges } from './graph-changes.js';
import { ProjectIndex } from './other-projects.js';
import { AffectedUnits, spreadAcrossProjects } from './spread.js';
import { type Reader, UnitInputs } from './unit-inputs.js';

export interface ChangedFiles {
  /** A changed file that affects every unit, if there is one. */
  readonly global: string | undefined;
  /** Both names of a renamed file are here. Files that the config ignores are not. */
  readonly paths: readonly string[];
  /** The other names that symbolic links give to `paths`. */
  readonly aliases: readonly string[];
  /** Those of `paths` that may stand for a whole folder, namely submodules and links. */
  readonly folders: readonly string[];
  /** Says whether the base has a file that the head lacks. */
  readonly hasDeletions: boolean;
}

/** A compared project, with the questions that only its ecosystem can answer. */
export interface ChangedProject extends ProjectComparison {
  readonly scope: string;
  isExcluded(path: string): boolean;
  /** Returns the units that this changed file affects, or `undefined` when the general rules apply. */
  askEcosystem(path: string): Promise<readonly string[] | undefined>;
  /** Returns the units whose tests this changed file affects, where the ecosystem can tell. */
  findAffectedTests(path: string): Promise<readonly string[]>;
  /** Scans the units' files for what the manifests do not declare. The result is empty if the ecosystem has no scan. */
  scanInputs(side: 'head' | 'base'): Promise<ProjectScan>;
  /** Plans the whole project. Returns `undefined` when the `entry` setting did not narrow the plan. */
  planWithoutEntries(): Promise<Plan | undefined>;
}

type ReadersByPath = ReadonlyMap<string, readonly Reader[]>;
type Scans = Partial<Record<'head' | 'base', ProjectScan>>;

/** Returns the affected units of each project, by the project's plan. */
export async function findAffectedUnits(
  projects: readonly ChangedProject[],
  changed: ChangedFiles,
): Promise<Map<Plan, AffectedUnits>> {
  // A project that is only reported must not change the answer for the others, so they are asked without it.
  const included = projects.filter(({ plan }) => !plan.isReportOnly);
  const ofIncluded = await findAffectedAmong(included, changed);
  if (included.length === projects.length) return ofIncluded;
  return new Map([...(await findAffectedAmong(projects, changed)), ...ofIncluded]);
}

async function findAffectedAmong(
  projects: readonly ChangedProject[],
  changed: ChangedFiles,
): Promise<Map<Plan, AffectedUnits>> {
  const readersByPlan = new Map(projects.map((project) => [project.plan, findReaders(project, changed)]));
  const projectIndex = new ProjectIndex(readersByPlan);
  const affectedByPlan = new Map<Plan, AffectedUnits>();
  for (const project of projects) {
    const readers = readersByPlan.get(project.plan) as ReadersByPath;
    const affected = new AffectedUnits(project.plan);
    markGraphChanges(affected, project, readers);
    const pathsWithoutReader = await markReaders(affected, project, changed, readers);
    await markForUnownedFile(affected, project, pathsWithoutReader, projectIndex);
    // Declared dependencies spread first, because they make the clearer reason.
    affected.spread();
    await markScannedReaders(affected, project, changed);
    affectedByPlan.set(project.plan, affected);
  }
  spreadAcrossProjects([...affectedByPlan.values()]);
  return affectedByPlan;
}

/** Returns the units that read each changed file in the head or in the base, under their names in the head. */
function findReaders(project: ChangedProject, changed: ChangedFiles, scans: Scans = {}): ReadersByPath {
  const { plan, base, diff } = project;
  const onlyPaths = new Set([...changed.paths, ...changed.aliases]);
  const headInputs = new UnitInputs(plan, { ...project, onlyPaths, scan: scans.head });
  const baseInputs = base && new UnitInputs(base, { ...project, onlyPaths, scan: scans.base });
  const headNames = new Map<string, string>();
  diff?.baseNames.forEach((before, now) => {
    if (before !== now) headNames.set(before, now);
  });
  const readersByPath = new Map<string, Reader[]>();
  for (const path of onlyPaths) {
    const readers = [...headInputs.findReaders(path)];
    for (const { unit, kind } of baseInputs?.findReaders(path) ?? []) {
      readers.push({ unit: headNames.get(unit) ?? unit, kind });
    }
    if (readers.length > 0) readersByPath.set(path, readers);
  }
  return readersByPath;
}

function markGraphChanges(
  affected: AffectedUnits,
  project: ChangedProject,
  readersByPath: ReadersByPath,
): void {
  const { plan, base, diff } = project;
  if (!base || !diff) {
    affected.markAffected(plan.units.keys(), { kind: 'unknown-base' });
    return;
  }
  const editedSources = new Map<string, string>();
  for (const [path, readers] of readersByPath) {
    for (const { unit, kind } of readers) {
      if (kind === 'source' && !editedSources.has(unit)) editedSources.set(unit, path);
    }
  }
  for (const [unit, reason] of findGraphChanges(base, plan, diff.baseNames)) {
    // The reason `edges` is only for a unit whose own files are the same.
    const path = reason.kind === 'edges' ? editedSources.get(unit) : undefined;
    affected.markAffected([unit], path === undefined ? reason : { kind: 'source', path });
  }
}

/** Marks the units that the plan shows to read a changed file. Returns the changed files that it shows none for. */
async function markReaders(
  affected: AffectedUnits,
  project: ChangedProject,
  changed: ChangedFiles,
  readersByPath: ReadersByPath,
): Promise<string[]> {
  const { plan, base } = project;
  const projectInputs = new Set([...plan.inputs, ...(base?.inputs ?? [])]);
  const realPaths = new Set(changed.paths);
  const pathsWithoutReader: string[] = [];
  let globalInput = changed.global;
  for (const path of changed.paths.concat(changed.aliases)) {
    if (affected.isEveryUnitAffected) return [];
    const readers = readersByPath.get(path) ?? [];
    const owners = new Set(readers.filter(({ kind }) => kind === 'source').map(({ unit }) => unit));
    const ecosystemAnswer = await project.askEcosystem(path);
    for (const unit of ecosystemAnswer ?? readers.map((reader) => reader.unit)) {
      affected.markAffected([unit], { kind: owners.has(unit) ? 'source' : 'input', path });
    }
    affected.markTestsAffected(await project.findAffectedTests(path), { kind: 'input', path });
    if (ecosystemAnswer) continue;
    if (projectInputs.has(path)) globalInput ??= path;
    else if (readers.length === 0 && realPaths.has(path)) pathsWithoutReader.push(path);
  }
  markFolderReaders(affected, project, changed);
  globalInput ??= changed.folders.find((folder) =>
    plan.inputs.some((input) => input.startsWith(`${folder}/`)),
  );
  if (globalInput !== undefined)
    affected.markAffected(plan.units.keys(), { kind: 'global', path: globalInput });
  return pathsWithoutReader;
}

function markFolderReaders(
  affected: AffectedUnits,
  project: ChangedProject,
  changed: ChangedFiles,
  scan?: ProjectScan,
): void {
  if (changed.folders.length === 0) return;
  const inputs = new UnitInputs(project.plan, { ...project, scan, onlyPaths: new Set() });
  for (const path of changed.folders)
    affected.markAffected(inputs.findReadersInFolder(path), { kind: 'input', path });
}

/** A changed file that no unit owns affects every unit, unless a rule shows that it cannot. */
async function markForUnownedFile(
  affected: AffectedUnits,
  project: ChangedProject,
  pathsWithoutReader: readonly string[],
  projectIndex: ProjectIndex,
): Promise<void> {
  if (affected.isEveryUnitAffected || pathsWithoutReader.length === 0) return;
  const { plan } = project;
  const options = { ...project, onlyPaths: new Set(pathsWithoutReader) };
  const inputs = new UnitInputs(plan, options);
  let unownedFiles = pathsWithoutReader.filter(
    (path) => inputs.mayBeReadByAnyUnit(path) && !projectIndex.belongsToAnotherProject(path, plan),
  );
  const wholePlan = unownedFiles.length > 0 ? await project.planWithoutEntries() : undefined;
  if (wholePlan) {
    // A file of a unit that the entries do not reach cannot affect the units that they do reach.
    const wholeInputs = new UnitInputs(wholePlan, options);
    unownedFiles = unownedFiles.filter(
      (path) => wholeInputs.findReaders(path).length === 0 || project.isExcluded(path),
    );
  }
  const [path] = unownedFiles;
  if (path !== undefined) affected.markAffected(plan.units.keys(), { kind: 'unowned', path });
}

/** A scan reads every source file, so it comes last and is skipped when it could add nothing. */
async function markScannedReaders(
  affected: AffectedUnits,
  project: ChangedProject,
  changed: ChangedFiles,
): Promise<void> {
  const isUnchanged = changed.paths.length === 0 && affected.spreadingUnits.size === 0;
  if (affected.isEveryUnitAffected || isUnchanged) return;
  const head = await project.scanInputs('head');
  if (head.size === 0) return;
  // Only the base can show who read a file that is now deleted.
  const base = changed.hasDeletions ? await project.scanInputs('base') : new Map();
  for (const [path, readers] of findReaders(project, changed, { head, base })) {
    for (const { unit } of readers.filter(({ kind }) => kind === 'input')) {
      const isForTests = head.get(unit)?.testOnlyFiles?.includes(path);
      if (isForTests) affected.markTestsAffected([unit], { kind: 'input', path });
      else affected.markAffected([unit], { kind: 'input', path });
    }
  }
  for (const [unit, { undeclaredDependencies }] of base as ProjectScan) {
    const deleted = undeclaredDependencies.find((name) => !project.plan.units.has(name));
    if (deleted !== undefined) affected.markAffected([unit], { kind: 'removed-dependency', unit: deleted });
  }
  markFolderReaders(affected, project, changed, head);
  affected.addUndeclaredDependencies(head);
}
