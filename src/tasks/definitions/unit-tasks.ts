// One task for each unit of a project, from the template under "units".

import { placeIn } from '../../analysis/gates/policy.js';
import type { PlannedUnit } from '../../analysis/plan/plan.js';
import { projectTitle } from '../../analysis/plan/project-title.js';
import {
  anchorGlob,
  escapeGlob,
  matchesPatterns,
  type PatternIndex,
  parsePattern,
} from '../../common/globs/patterns.js';
import { sortedUnique } from '../../common/order.js';
import { isInside, joinPath, parentFolder, relativePath } from '../../common/paths.js';
import { asList } from '../../config/settings.js';
import type { TaskConfig } from '../../config/task-keys.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { type PlannedProject, planProject } from '../../projects/projects.js';
import type { GitStatus, VersionOf } from '../engine/task.js';
import { keys, type Requirement } from '../store/keys.js';
import { type ConfiguredTask, settingsOf, type Values } from './configured.js';
import { findOwnership, looksLikeTooling } from './ownership.js';
import { reachDigests } from './unordered.js';

/** What the units' tasks must know of the whole build. Paths are relative to its root. */
export interface Surroundings {
  readonly planning: PlanningContext;
  /** Of every task. */
  readonly outputs: PatternIndex;
  readonly declared: ReadonlySet<string>;
  readonly values: Values;
  gitStatus(path: string): GitStatus;
  /** Whether a declared task makes something of this file. */
  feedsGenerator(path: string): boolean;
}

/** A unit's task before its keys are known, which depend on the outputs of all others. */
export interface Draft extends ConfiguredTask {
  readonly unit: NonNullable<ConfiguredTask['unit']>;
  readonly inputs: readonly string[];
}

export function draftTask(
  { snapshot, scope, config }: PlanningContext,
  { plan, context }: PlannedProject,
  unit: PlannedUnit,
  name: string,
): Draft {
  const template = config.units?.[plan.ecosystem] as TaskConfig & { run: string };
  const folder = relativePath(scope, unit.folder ?? plan.folder);
  const path = unit.folder ?? unit.path;
  const fill = (written: string): string =>
    written.replace(/\$\{?BUILDPLAN_UNIT(_PATH)?\b\}?/g, (_, isPath) =>
      escapeGlob(isPath ? relativePath(unit.folder ?? plan.folder, path) || '.' : unit.name),
    );
  const anchor = (written: string): string => anchorGlob(folder, fill(written));
  const settings = settingsOf(template, anchor);
  const variables = {
    BUILDPLAN_TASK: name,
    BUILDPLAN_UNIT: unit.name,
    BUILDPLAN_UNIT_PATH: snapshot.diskPath(path),
  };
  return {
    ...settings,
    name,
    version: JSON.stringify([settings.version, context.options, relativePath(scope, path)]),
    place: placeIn(config, ['units', plan.ecosystem]),
    // A dependency's output often only points at those of its own dependencies.
    transitive: template.transitive ?? true,
    // A task that the template needs may itself need a unit, such as the generator that it runs.
    mayNeed: asList(template.needs),
    inputs: asList(template.inputs).map(anchor),
    command: { command: template.run, folder, variables },
    unit: { plan, name: unit.name },
  };
}

/** Adds each unit's sources, dependencies and outside packages to its keys. `drafts` are in build order. */
export async function completeTasks(
  project: PlannedProject,
  drafts: readonly Draft[],
  around: Surroundings,
): Promise<ConfiguredTask[]> {
  const { plan, context } = project;
  const { planning, outputs, values } = around;
  const local = (path: string): string => relativePath(planning.scope, path);
  // Entries choose what to build. They must not change whose a file is.
  const whole =
    context.entries.length > 0
      ? await planProject({ ...project, context: { ...context, entries: [] } })
      : project;
  const ownership = findOwnership(planning, whole);
  const isSource = (path: string): boolean =>
    outputs.matching(path).length === 0 || around.gitStatus(path) === 'tracked';
  const sourcesOf = (unit: string): string[] =>
    sortedUnique(ownership.own.get(unit) ?? plan.units.get(unit)?.sources ?? [])
      .map(local)
      .filter(isSource);
  const outside = await externalVersions(project);
  const reach = reachDigests(plan, (unit, versionOf) => [
    sourcesOf(unit).map((path) => [path, versionOf(path)]),
    outside(unit),
  ]);
  const shared = sharedKeys(project, ownership.shared.map(local), around);
  const built = new Map<string, string>();

  return drafts.map(({ inputs, ...draft }): ConfiguredTask => {
    const unit = plan.units.get(draft.unit.name) as PlannedUnit;
    const filter = inputs.length === 0 ? [] : ['.', '..', ...inputs].map(parsePattern);
    const isRead = (path: string): boolean => filter.length === 0 || matchesPatterns(filter, path);
    const sources = sourcesOf(unit.name).filter(isRead);
    const unordered = [...unit.deps.filter((name) => !built.has(name)), ...unit.weakDeps];
    const requires: Requirement[] = [
      ...sources.map((path) => keyOf(path, planning)),
      ...(draft.requires ?? []),
      ...shared.files.filter(isRead).map((path) => keyOf(path, planning)),
      ...shared.rest,
      valueKey(values, `the outside packages of "${draft.name}"`, () => outside(unit.name)),
      ...unit.deps.flatMap((name) => (built.has(name) ? keys.task(built.get(name) as string) : [])),
      ...unordered.map((name) =>
        valueKey(values, `a source under "${name}" in ${projectTitle(project.plan)}`, (versionOf) =>
          reach(name, versionOf),
        ),
      ),
    ];
    built.set(unit.name, draft.name);
    const generators =
      unit.folder === undefined
        ? sources.flatMap((path) => outputs.matching(path))
        : writersInto(local(unit.folder), outputs);
    const mayNeed = [...(draft.mayNeed ?? []), ...generators.filter((name) => around.declared.has(name))];
    return { ...draft, requires: [...new Set(requires)], mayNeed: [...new Set(mayNeed)] };
  });
}

/** Those near the project's top are keys of their own, so that a reason can name them. The rest are one key. */
function sharedKeys(
  project: PlannedProject,
  paths: readonly string[],
  { planning, outputs, values, feedsGenerator }: Surroundings,
): { files: string[]; rest: Requirement[] } {
  const read = sortedUnique(paths).filter(
    (path) => outputs.matching(path).length === 0 && (looksLikeTooling(path) || !feedsGenerator(path)),
  );
  const isAtTop = (path: string): boolean =>
    isInside(parentFolder(joinPath(planning.scope, path)), project.plan.folder);
  const deeper = read.filter((path) => !isAtTop(path));
  const name = `a file that no ${project.plan.words.unit} owns in ${projectTitle(project.plan)}`;
  const digest = (versionOf: VersionOf): string =>
    JSON.stringify(deeper.map((path) => [path, versionOf(path)]));
  return { files: read.filter(isAtTop), rest: [valueKey(values, name, digest)] };
}

/** A submodule or a link may stand for a whole folder. */
function keyOf(path: string, { snapshot, scope, repository }: PlanningContext): Requirement {
  const whole = scope === '' ? path : joinPath(scope, path);
  const kind = snapshot.source.listed.get(whole);
  const isSubmodule =
    kind === undefined && 'submodules' in repository && repository.submodules.includes(whole);
  const isFolder = isSubmodule || (kind === 'link' && snapshot.isFolder(whole));
  return isFolder ? keys.files(escapeGlob(path)) : keys.file(path);
}

function writersInto(folder: string, outputs: PatternIndex): string[] {
  return outputs.near(folder).flatMap(([owner, { base, rest }]) => {
    return isInside(folder, base) || rest.includes('/') || rest.includes('**') ? owner : [];
  });
}

async function externalVersions({
  ecosystem,
  context,
  graph,
}: PlannedProject): Promise<(unit: string) => string> {
  const byUnit = await ecosystem.externalVersions?.(context, graph);
  const all = JSON.stringify(graph.packages?.map(({ name, version }) => [name, version]) ?? []);
  return (unit: string): string => byUnit?.get(unit) ?? all;
}

function valueKey(values: Values, name: string, compute: (versionOf: VersionOf) => string): Requirement {
  values.set(name, compute);
  return keys.value(name);
}
