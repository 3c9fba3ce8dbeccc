// What `buildplan run`, `buildplan prune` and the action's `command: run` share.

import { placeIn } from '../analysis/gates/policy.js';
import { describePlace, InputError } from '../common/errors.js';
import { count } from '../common/wording.js';
import { CONFIG_FILE } from '../config/settings.js';
import { ECOSYSTEMS } from '../ecosystems/list.js';
import type { Ecosystem } from '../ecosystems/shared/ecosystem.js';
import type { PlanningContext } from '../projects/planning-context.js';
import {
  type FoundProject,
  findProjects,
  hasTasks,
  type PlannedProject,
  planFound,
} from '../projects/projects.js';
import { type TaskSet, taskSetOf } from '../tasks/definitions/task-set.js';
import { build, dryRun } from '../tasks/engine/running/build.js';
import type { BuildOptions, TaskReport } from '../tasks/engine/task.js';
import { Shell } from '../tasks/shell/shell.js';

export interface BuildRequest extends Pick<BuildOptions, 'jobs' | 'events' | 'remoteCaches'> {
  readonly targets: readonly string[];
  readonly isDryRun?: boolean;
  /** The script that `buildplan` on a command's PATH starts. */
  readonly cli: string;
  readonly signal: AbortSignal;
}

/** The tasks, and those to build when none is named. Throws when the config gives none. */
export async function openTasks(
  planning: PlanningContext,
): Promise<TaskSet & { readonly usualTargets: string[] }> {
  const { config, settings, overrides, host } = planning;
  if (!hasTasks(config)) {
    throw new InputError(
      `There is nothing to run. Declare "tasks", or a template under "units", in ${CONFIG_FILE}.`,
    );
  }
  const isBuilt = ({ name, isDeclared }: Ecosystem): boolean => isDeclared || name in (config.units ?? {});
  // An entry may belong to a project without tasks, which then has to be planned to tell it from a typo.
  const found = await findProjects(
    planning,
    (ecosystem) => settings.entries.length > 0 || isBuilt(ecosystem),
  );
  refuseIdleTemplates(planning, found);
  const projects = (await planFound(planning, found)).filter(({ ecosystem }) => isBuilt(ecosystem));
  for (const project of projects) for (const warning of warningsOf(project)) host.warn(warning);
  const set = await taskSetOf(planning, projects);
  // A config that only narrows what is planned must not make its own tasks pass unbuilt.
  const takesAll =
    !overrides.ecosystems && !overrides.entries && !projects.some(({ ecosystem }) => ecosystem.isDeclared);
  return { ...set, usualTargets: set.tasks.flatMap(({ name, unit }) => (unit || takesAll ? name : [])) };
}

function refuseIdleTemplates(
  { config, settings: { ecosystems } }: PlanningContext,
  found: readonly FoundProject[],
): void {
  for (const name of Object.keys(config.units ?? {})) {
    if (found.some(({ ecosystem }) => ecosystem.name === name)) continue;
    if (ecosystems.length > 0 && !ecosystems.includes(name)) continue;
    const needsOptIn =
      ecosystems.length === 0 && ECOSYSTEMS.some((other) => other.name === name && other.isOptIn);
    const advice = needsOptIn
      ? `no "${name}" project is included for this template. List "${name}" and your other ecosystems under "ecosystem".`
      : `there is no "${name}" project for this template. Remove it, or correct its name.`;
    throw new InputError(advice, placeIn(config, ['units', name]));
  }
}

export async function buildTasks(set: TaskSet, request: BuildRequest): Promise<TaskReport[]> {
  const { isDryRun, cli, ...chosen } = request;
  const options = set.buildOptions(
    ({ command }) =>
      async (context) =>
        command && shell.run(command, context),
  );
  const shell: Shell = new Shell({ root: options.root, env: options.env ?? {}, cli, signal: request.signal });
  try {
    return await (isDryRun ? dryRun : build)({
      ...options,
      ...chosen,
      probe: (command) => shell.probe(command),
    });
  } finally {
    await shell.close();
  }
}

function warningsOf({ plan, ecosystem }: PlannedProject): string[] {
  // The engine has errors of its own for declared tasks.
  if (ecosystem.isDeclared) return [];
  const errors = plan.problems.filter(({ severity }) => severity === 'error');
  const first = errors.slice(0, 1).map(({ path, line, message }) => {
    const place = path === undefined ? '' : `${describePlace({ path, line })}: `;
    return `The plan has ${count(errors.length, 'error')}, so the order may be wrong. ${place}${message}`;
  });
  const cycles = plan.grain === 'package' ? plan.cycles : [];
  return [
    ...first,
    ...cycles.map(
      ({ path }) => `${path.join(' → ')} is a cycle, so one of them is built before what it depends on.`,
    ),
  ];
}
