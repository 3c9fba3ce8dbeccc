// What a declared task and a unit's task have in common: the keys of buildplan.yml, in the engine's terms.

import { placeIn } from '../../analysis/gates/policy.js';
import type { Plan } from '../../analysis/plan/plan.js';
import { anchorGlob } from '../../common/globs/patterns.js';
import type { Config } from '../../config/schema.js';
import { asList } from '../../config/settings.js';
import type { TaskConfig } from '../../config/task-keys.js';
import type { Task, VersionOf } from '../engine/task.js';
import type { ShellCommand } from '../shell/shell.js';
import { keys, type Requirement } from '../store/keys.js';

export interface ConfiguredTask extends Omit<Task, 'run'> {
  readonly command: ShellCommand | undefined;
  /** The unit that it builds. A declared task has none when its project was not planned. */
  readonly unit: { readonly plan: Plan; readonly name: string } | undefined;
}

/** By the name of a `keys.value`, how to compute it. */
export type Values = Map<string, (versionOf: VersionOf) => string>;

/** The parts that the settings alone decide. `anchor` turns a written glob into one from the build's root. */
export function settingsOf(
  written: TaskConfig,
  anchor: (glob: string) => string,
): Omit<ConfiguredTask, 'name' | 'command' | 'unit'> & { requires: Requirement[] } {
  const inputs = asList(written.inputs).map(anchor);
  return {
    version: JSON.stringify([written.run, written.version]),
    requires: [
      ...(inputs.some((glob) => !glob.startsWith('!')) ? [keys.files(...inputs)] : []),
      ...asList(written.env).map(keys.env),
      ...asList(written.probes).map(keys.probe),
    ],
    writtenInputs: asList(written.inputs).map((input) => ({ written: input, glob: anchor(input) })),
    outputs: asList(written.outputs).map(anchor),
    byproducts: asList(written.byproducts).map(anchor),
    trace: written.trace,
    portable: written.portable,
    cutoff: written.cutoff,
    transitive: written.transitive,
  };
}

/** `plan` is that of the `tasks` ecosystem. */
export function declaredTasks(config: Config, plan: Plan | undefined): ConfiguredTask[] {
  return Object.entries(config.tasks ?? {}).map(([name, written]): ConfiguredTask => {
    const settings = settingsOf(written, (glob) => anchorGlob('', glob));
    return {
      ...settings,
      name,
      place: placeIn(config, ['tasks', name]),
      requires: [...settings.requires, ...asList(written.needs).map(keys.task)],
      command:
        written.run === undefined
          ? undefined
          : { command: written.run, folder: '', variables: { BUILDPLAN_TASK: name } },
      unit: plan?.units.has(name) ? { plan, name } : undefined,
    };
  });
}
