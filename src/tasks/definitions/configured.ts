// Turns the keys that every kind of task has in buildplan.yml into the engine's terms.

import { locateConfigKey } from '../../analysis/gates/policy.js';
import type { Plan } from '../../analysis/plan/plan.js';
import { isNegated } from '../../common/globs/globs.js';
import { anchorDeclaredGlob, readDeclaredTasks } from '../../config/declared-tasks.js';
import type { Config } from '../../config/schema.js';
import { asList } from '../../config/settings.js';
import type { TaskSettings } from '../../model/task-rules.js';
import type { Task } from '../engine/task.js';
import type { ShellCommand } from '../shell/shell.js';
import { keys, type Requirement } from '../store/keys.js';

export interface ConfiguredTask extends Omit<Task, 'run'> {
  readonly command: ShellCommand | undefined;
  /** The unit that it builds. A declared task has none when the `tasks` project was not planned. */
  readonly unit: { readonly plan: Plan; readonly name: string } | undefined;
  /** Returns true when a change to this path of the snapshot selects it. Only tasks with explicit inputs have this. */
  readonly isExplicitInput?: ((path: string) => boolean) | undefined;
  /** The task stands for a script that its package lacks. It keeps the order, and is not shown. */
  readonly isPlaceholder?: boolean | undefined;
}

export interface TaskFields extends Omit<ConfiguredTask, 'name' | 'command' | 'unit'> {
  /** The globs under `inputs`, from the build's root. */
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly requires: readonly Requirement[];
}

/** `anchor` turns a glob as the user wrote it into one that starts at the build's root. */
export function convertSettings(settings: TaskSettings, anchor: (glob: string) => string): TaskFields {
  const inputs = asList(settings.inputs).map(anchor);
  return {
    version: JSON.stringify([settings.run, settings.version]),
    inputs,
    requires: [
      ...(inputs.every(isNegated) ? [] : [keys.files(...inputs)]),
      ...asList(settings.env).map(keys.env),
      ...asList(settings.probes).map(keys.probe),
    ],
    writtenInputs: asList(settings.inputs).map((input) => ({ written: input, glob: anchor(input) })),
    outputs: asList(settings.outputs).map(anchor),
    byproducts: asList(settings.byproducts).map(anchor),
    trace: settings.trace,
    portable: settings.portable,
    cache: settings.cache,
    cutoff: settings.cutoff,
    transitive: settings.transitive,
  };
}

/** `plan` is that of the `tasks` project. `resolveNeed` returns the task that an entry of `needs` stands for. */
export function listDeclaredTasks(
  config: Config,
  plan: Plan | undefined,
  resolveNeed: (name: string) => string = String,
): ConfiguredTask[] {
  return readDeclaredTasks(config).map(({ name, settings, needs }): ConfiguredTask => {
    const fields = convertSettings(settings, anchorDeclaredGlob);
    const { run } = settings;
    return {
      ...fields,
      name,
      place: locateConfigKey(config, ['tasks', name]),
      requires: [...fields.requires, ...needs.map(resolveNeed).map(keys.task)],
      command:
        run === undefined ? undefined : { command: run, folder: '', variables: { BUILDPLAN_TASK: name } },
      unit: plan?.units.has(name) ? { plan, name } : undefined,
    };
  });
}
