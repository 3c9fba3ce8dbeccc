// Makes the task of one unit, in two steps. A draft says what the task writes. Its keys are added afterwards,
// because which files are sources depends on the outputs of all tasks.

import { anchorGlob, escapeGlob } from '../../common/globs/patterns.js';
import { relativePath } from '../../common/paths.js';
import type { Unit } from '../../model/graph.js';
import type { TaskRule } from '../../model/task-rules.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';
import { isOfKind, keys, type Requirement } from '../store/keys.js';
import { type ConfiguredTask, convertSettings, type TaskFields } from './configured.js';
import type { DefinitionContext } from './definition-context.js';
import { createInputFilter, type UnitKeys } from './unit-keys.js';

const UNIT_VARIABLE = /\$\{?BUILDPLAN_UNIT(_PATH)?\b\}?/g;

export type DraftTask = ConfiguredTask & TaskFields & { readonly unit: NonNullable<ConfiguredTask['unit']> };

/** How a task relates to the tasks of other units. */
export interface TaskLinks {
  /** The tasks that run before it. */
  readonly prerequisites: readonly string[];
  /** The tasks that run before it unless that would close a cycle. */
  readonly optionalPrerequisites: readonly string[];
  /** The units that it uses without waiting for them. It depends on their sources instead. */
  readonly unorderedUnits: readonly string[];
  /** Itself and the tasks of the same unit that run before it. */
  readonly ownTasks: readonly string[];
}

export function draftUnitTask(
  { snapshot, scope }: PlanningContext,
  { plan, context }: PlannedProject,
  unit: Pick<Unit, 'name' | 'path' | 'folder'>,
  name: string,
  rule: TaskRule,
): DraftTask {
  const workingFolder = unit.folder ?? plan.folder;
  const unitPath = unit.folder ?? unit.path;
  const folder = relativePath(scope, workingFolder);
  const fillVariables = (glob: string): string =>
    glob.replace(UNIT_VARIABLE, (_, isPath) =>
      escapeGlob(isPath ? relativePath(workingFolder, unitPath) || '.' : unit.name),
    );
  const fields = convertSettings(rule, (glob) => anchorGlob(folder, fillVariables(glob)));
  const variables = {
    BUILDPLAN_TASK: name,
    BUILDPLAN_UNIT: unit.name,
    BUILDPLAN_UNIT_PATH: snapshot.diskPath(unitPath),
  };
  return {
    ...fields,
    name,
    version: JSON.stringify([fields.version, context.options, relativePath(scope, unitPath)]),
    place: rule.place,
    // A dependency's output often only points at the outputs of its own dependencies.
    transitive: rule.transitive ?? true,
    command: rule.run === undefined ? undefined : { command: rule.run, folder, variables },
    unit: { plan, name: unit.name },
  };
}

/** Adds the keys for all that the unit reads: its files, the shared files, its dependencies and external packages. */
export function addUnitKeys(
  draft: DraftTask,
  links: TaskLinks,
  unitKeys: UnitKeys,
  definitions: DefinitionContext,
): ConfiguredTask {
  const unit = draft.unit.name;
  const isRead = createInputFilter(draft.inputs);
  const toKeys = (paths: readonly string[]): Requirement[] => paths.map((path) => unitKeys.makeFileKey(path));
  const discovered = unitKeys.listDiscoveredFiles(unit).filter(isRead);
  const exportedFiles = unitKeys.listExportedFiles(unit, links.ownTasks);
  const requires = new Set([
    ...toKeys(unitKeys.listSources(unit).filter(isRead)),
    ...draft.requires,
    ...unitKeys.listSharedKeys(isRead),
    unitKeys.makeExternalPackagesKey(draft.name, unit),
    ...links.prerequisites.map(keys.task),
    ...links.unorderedUnits.map((other) => unitKeys.makeSourcesKey(other)),
    ...toKeys(discovered.filter((path) => !definitions.isOutput(path))),
    ...toKeys(exportedFiles ?? []),
  ]);
  // A scan only guesses that a file is read, so waiting for the task that writes it must not close a cycle.
  const writers = discovered.flatMap((path) => definitions.outputs.findMatchingOwners(path));
  const mayNeed = new Set([...links.optionalPrerequisites, ...unitKeys.listGenerators(unit), ...writers]);
  mayNeed.delete(draft.name);
  return {
    ...draft,
    requires: [...requires],
    mayNeed: [...mayNeed],
    exposes: exportedFiles ? toKeys(exportedFiles) : listFileKeys([...requires]),
  };
}

export function listFileKeys(requirements: readonly Requirement[]): Requirement[] {
  return requirements.filter((key) => isOfKind(key, 'file') || isOfKind(key, 'files'));
}
