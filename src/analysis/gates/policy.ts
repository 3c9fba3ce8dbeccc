// Collects the gates and waivers that the config file, flags and inputs ask for.
import type { Place } from '../../common/errors.js';
import type { Config } from '../../config/schema.js';
import { asList, CONFIG_FILE, DEFAULT_GATES, resolveSettings, type Settings } from '../../config/settings.js';
import type { Gate } from '../../model/gate-names.js';
import type { Project } from '../plan/plan.js';
import { type ProjectFilter, selectsProject, type Waiver } from './waivers.js';

/** The gates that apply to one project. */
export interface Gates {
  readonly failOn: readonly Gate[];
  readonly maxDepth?: number | undefined;
}

/** One entry under `gates` in the config file. */
export interface ProjectGates extends ProjectFilter, Partial<Gates> {}

/** Everything that decides a verdict. Where `failOn` is unset, each ecosystem's default gates apply. */
export interface Policy extends Partial<Gates> {
  /** The folder that globs are relative to. */
  readonly scope: string;
  /** For each setting, the last entry that selects a project and sets it wins. */
  readonly projectGates: readonly ProjectGates[];
  readonly waivers: readonly Waiver[];
}

/** A flag or input wins over the config file, including its gates for single projects. */
export function buildPolicy(config: Config, overrides: Partial<Settings>, scope: string): Policy {
  const { failOn, maxDepth } = resolveSettings(overrides, config);
  const isFailOnSet = overrides.failOn !== undefined || config['fail-on'] !== undefined;
  const projectGates = (config.gates ?? []).map((entry): ProjectGates => {
    const ownGates = entry['fail-on'] && asList(entry['fail-on']).filter((gate) => gate !== 'none');
    return {
      ...readFilter(entry),
      failOn: overrides.failOn ?? ownGates,
      maxDepth: overrides.maxDepth ?? entry['max-depth'],
    };
  });
  const waivers = (config.waivers ?? []).map(
    ({ from, to, cycle, reason, ...filter }, index): Waiver => ({
      ...readFilter(filter),
      allows: cycle ? { cycle: asList(cycle) } : { from: asList(from), to: asList(to) },
      reason: reason.trim().replace(/\s+/g, ' '),
      place: locateConfigKey(config, ['waivers', index]) ?? { path: CONFIG_FILE },
    }),
  );
  return { scope, failOn: isFailOnSet ? failOn : undefined, maxDepth, projectGates, waivers };
}

export function selectGates(policy: Policy, project: Project): Gates {
  if (project.isReportOnly) return { failOn: [] };
  const entries = policy.projectGates.filter((entry) => selectsProject(entry, project, policy.scope));
  const ownGates = entries.findLast((entry) => entry.failOn)?.failOn;
  const ownMaxDepth = entries.findLast((entry) => entry.maxDepth !== undefined)?.maxDepth;
  return {
    failOn: ownGates ?? policy.failOn ?? project.defaultGates ?? DEFAULT_GATES,
    maxDepth: ownMaxDepth ?? policy.maxDepth,
  };
}

/** Returns the file and line of a config key, or `undefined` when there is no config file. */
export function locateConfigKey({ file }: Config, keys: readonly (string | number)[]): Place | undefined {
  return file && { path: file.path, line: file.lineOf(keys) };
}

function readFilter(entry: { project?: string | string[]; ecosystem?: string | string[] }): ProjectFilter {
  return { folders: asList(entry.project), ecosystems: asList(entry.ecosystem) };
}
