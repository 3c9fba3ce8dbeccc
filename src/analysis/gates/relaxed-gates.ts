// Finds the gates that a change turns off and the depth limits that it raises.
import { groupBy } from '../../common/collections.js';
import type { Place } from '../../common/errors.js';
import type { Config } from '../../config/schema.js';
import { DEFAULT_GATES } from '../../config/settings.js';
import type { Gate } from '../../model/gate-names.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Project } from '../plan/plan.js';
import { type Gates, locateConfigKey, type Policy, type ProjectGates, selectGates } from './policy.js';
import { selectsProject } from './waivers.js';

/** A key of the config file whose new value makes the check see less or allow more. */
export interface RelaxedSetting {
  readonly key: string;
  /** What happened to the key, such as "no longer holds". A report prints the values after it. */
  readonly change: string;
  readonly values: readonly string[];
  /** This is set when the change applies to some projects only. */
  readonly projects?: readonly Project[] | undefined;
  readonly place?: Place | undefined;
}

/** An entry under `gates`, with its position in that list. */
interface IndexedEntry extends ProjectGates {
  readonly index: number;
}

export function findRelaxedGates(
  config: Config,
  head: Policy,
  base: Policy,
  projects: readonly ProjectComparison[],
): RelaxedSetting[] {
  const entries = head.projectGates.map((entry, index): IndexedEntry => ({ ...entry, index }));
  const found: { setting: RelaxedSetting; project?: Project | undefined }[] = [];
  const compare = (
    after: Gates,
    before: Gates,
    applied: readonly IndexedEntry[],
    project?: Project,
  ): void => {
    for (const setting of compareGates(after, before)) {
      const source = applied.findLast(({ index }) => setting.key in (config.gates?.[index] ?? {}));
      const place = locateConfigKey(config, source ? ['gates', source.index, setting.key] : [setting.key]);
      found.push({ setting: { ...setting, place }, project });
    }
  };

  const baseGates = { failOn: base.failOn ?? DEFAULT_GATES, maxDepth: base.maxDepth };
  compare({ failOn: head.failOn ?? DEFAULT_GATES, maxDepth: head.maxDepth }, baseGates, []);

  const present = projects.filter(({ status }) => status !== 'removed');
  const unusedEntries = new Set(entries);
  for (const project of present) {
    const applied = entries.filter((entry) => selectsProject(entry, project.plan, head.scope));
    for (const entry of applied) unusedEntries.delete(entry);
    if (project.plan.isReportOnly && project.base && !project.base.isReportOnly) {
      const change = 'is not set, and there is now a project of another kind. That turns off the gates for';
      found.push({ setting: { key: 'ecosystem', change, values: [project.plan.ecosystem] } });
      continue;
    }
    compare(
      selectGates(head, project.plan),
      selectGates(base, project.base ?? project.plan),
      applied,
      project.plan,
    );
  }

  // A new entry for a project that does not exist yet must be reported now. Later it would not be a change.
  const baseEntries = new Set(base.projectGates.map((entry) => JSON.stringify(entry)));
  for (const { index, ...entry } of unusedEntries) {
    if (baseEntries.has(JSON.stringify(entry))) continue;
    const gates = {
      failOn: entry.failOn ?? baseGates.failOn,
      maxDepth: entry.maxDepth ?? baseGates.maxDepth,
    };
    compare(gates, baseGates, [{ ...entry, index }]);
  }

  // The same change in several projects is reported once.
  return [...groupBy(found, ({ setting }) => JSON.stringify(setting)).values()].map((group) => {
    const named = group.flatMap(({ project }) => project ?? []);
    const isForAll = named.length < group.length || named.length === present.length;
    return { ...(group[0]?.setting as RelaxedSetting), projects: isForAll ? undefined : named };
  });
}

function compareGates(after: Gates, before: Gates): RelaxedSetting[] {
  const isKept = (gate: Gate): boolean =>
    after.failOn.includes(gate) ||
    (gate === 'new-cycle' && after.failOn.includes('any-cycle')) ||
    (gate === 'new-crash' && after.failOn.includes('new-fragile'));
  const relaxed: RelaxedSetting[] = [];
  const dropped = before.failOn.filter((gate) => !isKept(gate));
  if (dropped.length > 0) relaxed.push({ key: 'fail-on', change: 'no longer holds', values: dropped });
  if (before.maxDepth === undefined) return relaxed;
  if (after.maxDepth === undefined) {
    relaxed.push({ key: 'max-depth', change: `of ${before.maxDepth} is lifted`, values: [] });
  } else if (after.maxDepth > before.maxDepth) {
    relaxed.push({
      key: 'max-depth',
      change: `rises from ${before.maxDepth} to ${after.maxDepth}`,
      values: [],
    });
  }
  return relaxed;
}
