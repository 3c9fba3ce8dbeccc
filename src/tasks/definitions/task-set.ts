// Every task that buildplan.yml gives: the declared ones, and one for each unit that has a template.

import { groupBy } from '../../common/collections.js';
import { PatternIndex, parsePattern } from '../../common/globs/patterns.js';
import { relativePath } from '../../common/paths.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { longTaskName, type PlannedProject } from '../../projects/projects.js';
import type { BuildOptions, Task } from '../engine/task.js';
import { isOfKind, parseKeyPatterns } from '../store/keys.js';
import { type ConfiguredTask, declaredTasks, type Values } from './configured.js';
import { createGitStatus } from './git-status.js';
import { completeTasks, type Draft, draftTask } from './unit-tasks.js';

export interface TaskSet {
  readonly tasks: readonly ConfiguredTask[];
  /** What the engine needs, but for the way to run commands. Without `run`, a task does nothing. */
  buildOptions(run?: (task: ConfiguredTask) => Task['run']): BuildOptions;
}

export async function taskSetOf(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
): Promise<TaskSet> {
  const { snapshot, scope, config, host } = planning;
  const declared = declaredTasks(config, projects.find(({ ecosystem }) => ecosystem.isDeclared)?.plan);
  const templated = projects.filter(({ plan }) => config.units?.[plan.ecosystem]);
  const drafts = draftTasks(planning, templated, declared);
  const gitStatus = createGitStatus(planning);
  const outputs = outputIndexOf([...declared, ...drafts]);
  const values: Values = new Map();
  const generatorInputs = inputIndexOf(declared.filter((task) => task.outputs?.length));
  const around = {
    planning,
    outputs,
    values,
    gitStatus,
    declared: new Set(declared.map(({ name }) => name)),
    feedsGenerator: (path: string): boolean => generatorInputs.matching(path).length > 0,
  };
  // What one unit's task wrote must not become a unit with a task of its own.
  const isBuilt = ({ name, unit }: Draft): boolean => {
    const path = relativePath(scope, unit.plan.units.get(unit.name)?.path ?? '');
    const isAnotherUnit = (owner: string): boolean => owner !== name && !around.declared.has(owner);
    return (
      outputs.matching(path).some(isAnotherUnit) &&
      gitStatus(path) !== 'tracked' &&
      unit.plan.grain === 'file'
    );
  };
  const byPlan = groupBy(
    drafts.filter((draft) => !isBuilt(draft)),
    ({ unit }) => unit.plan,
  );
  let tasks = declared;
  for (const project of templated)
    tasks = tasks.concat(await completeTasks(project, byPlan.get(project.plan) ?? [], around));
  return {
    tasks,
    buildOptions: (run) => ({
      root: snapshot.diskPath(scope),
      tasks: tasks.map((task) => ({
        ...task,
        folder: task.command?.folder,
        run: run?.(task) ?? (async () => {}),
      })),
      env: host.env,
      gitStatus,
      value: (name, versionOf) => values.get(name)?.(versionOf) ?? '',
    }),
  };
}

function draftTasks(
  planning: PlanningContext,
  projects: readonly PlannedProject[],
  declared: readonly ConfiguredTask[],
): Draft[] {
  const names = [
    ...declared.map(({ name }) => name),
    ...projects.flatMap(({ plan }) => [...plan.units.keys()]),
  ];
  const uses = groupBy(names, String);
  return projects.flatMap((project) =>
    [...project.plan.units.values()].map((unit) => {
      const isAlone = uses.get(unit.name)?.length === 1;
      return draftTask(
        planning,
        project,
        unit,
        isAlone ? unit.name : longTaskName(planning, project.plan, unit.name),
      );
    }),
  );
}

function outputIndexOf(tasks: readonly ConfiguredTask[]): PatternIndex {
  return new PatternIndex(
    new Map(
      tasks.map(({ name, outputs = [], byproducts = [] }) => [
        name,
        [...outputs, ...byproducts].map(parsePattern),
      ]),
    ),
  );
}

/** The globs under `inputs`, by task. */
export function inputIndexOf(tasks: readonly ConfiguredTask[]): PatternIndex {
  const globsOf = ({ requires = [] }: ConfiguredTask): ReturnType<typeof parseKeyPatterns> =>
    requires.filter((key) => isOfKind(key, 'files')).flatMap(parseKeyPatterns);
  return new PatternIndex(new Map(tasks.map((task) => [task.name, globsOf(task)])));
}
