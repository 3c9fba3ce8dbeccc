import type { Place } from '../../common/errors.js';
import type { Config } from '../../config/schema.js';
import { asList, CONFIG_FILE, resolveSettings, type Settings } from '../../config/settings.js';
import type { Policy, ProjectGates } from './gates.js';
import type { ProjectFilter, Waiver } from './waivers.js';

/** A flag or input wins over the config file, the gates of single projects included. */
export function policyOf(config: Config, overrides: Partial<Settings>, scope: string): Policy {
  const { failOn, maxDepth } = resolveSettings(overrides, config);
  const projectGates = (config.gates ?? []).map(
    (entry): ProjectGates => ({
      ...filterOf(entry),
      failOn:
        overrides.failOn ?? (entry['fail-on'] && asList(entry['fail-on']).filter((gate) => gate !== 'none')),
      maxDepth: overrides.maxDepth ?? entry['max-depth'],
    }),
  );
  const waivers = (config.waivers ?? []).map(
    ({ from, to, cycle, reason, ...filter }, at): Waiver => ({
      ...filterOf(filter),
      allows: cycle ? { cycle: asList(cycle) } : { from: asList(from), to: asList(to) },
      reason: reason.trim().replace(/\s+/g, ' '),
      place: placeIn(config, ['waivers', at]) ?? { path: CONFIG_FILE },
    }),
  );
  return { scope, failOn, maxDepth, projectGates, waivers };
}

/** Where a key stands. Nothing when there is no config file. */
export function placeIn({ file }: Config, keys: readonly (string | number)[]): Place | undefined {
  return file && { path: file.path, line: file.lineOf(keys) };
}

function filterOf(entry: { project?: string | string[]; ecosystem?: string | string[] }): ProjectFilter {
  return { folders: asList(entry.project), ecosystems: asList(entry.ecosystem) };
}
