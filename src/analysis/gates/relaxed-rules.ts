// A change can edit the config file that it is checked against. This finds the edits that a reviewer must be told of.
import { isNegated } from '../../common/globs/globs.js';
import { listOptions } from '../../config/options.js';
import type { Config } from '../../config/schema.js';
import { asList, resolveSettings, type Settings } from '../../config/settings.js';
import type { ProjectComparison } from '../diff/comparison.js';
import { buildPolicy, locateConfigKey } from './policy.js';
import { findRelaxedGates, type RelaxedSetting } from './relaxed-gates.js';
import { moveLeadingNegationsLast, type Waiver } from './waivers.js';

/** A change to the config file after which the check sees less or allows more. */
export type RelaxedRule = { readonly waiver: Waiver } | RelaxedSetting;

/** A config file and the folder that holds it. */
export interface ScopedConfig {
  readonly config: Config;
  readonly scope: string;
  /** The ecosystems that were found and gated without an `ecosystem` setting, where that is known. */
  readonly gatedEcosystems?: readonly string[] | undefined;
}

/** An edit that a flag or input overrides has no effect, so it is left out. */
export function findRelaxedRules(
  head: ScopedConfig,
  base: ScopedConfig,
  overrides: Partial<Settings>,
  projects: readonly ProjectComparison[],
): RelaxedRule[] {
  const headPolicy = buildPolicy(head.config, overrides, head.scope);
  const basePolicy = buildPolicy(base.config, overrides, base.scope);
  return [
    ...findRelaxedGates(head.config, headPolicy, basePolicy, projects),
    ...findNarrowedSettings(head.config, base, overrides, projects),
    ...findAddedWaivers(headPolicy.waivers, basePolicy.waivers).map((waiver) => ({ waiver })),
  ];
}

/** Finds the edits after which less may be planned or built. */
function findNarrowedSettings(
  headConfig: Config,
  { config: baseConfig, gatedEcosystems }: ScopedConfig,
  overrides: Partial<Settings>,
  projects: readonly ProjectComparison[],
): RelaxedSetting[] {
  const head = resolveSettings(overrides, headConfig);
  const base = resolveSettings(overrides, baseConfig);
  const isNowReportOnly = (name: string): boolean =>
    projects.some(({ plan }) => plan.isReportOnly && plan.ecosystem === name);
  const isNewlySelective = base.select === 'all' && head.select !== 'all';
  const namesAllGated = gatedEcosystems?.every((name) => head.ecosystems.includes(name)) === true;
  const changes: RelaxedSetting[] = [
    { key: 'exclude', change: 'now leaves out', values: findWiderGlobs(head.exclude, base.exclude) },
    compareLimitingLists('entry', head.entries, base.entries),
    ...(namesAllGated ? [] : [compareLimitingLists('ecosystem', head.ecosystems, base.ecosystems)]),
    { key: 'ecosystem', change: 'no longer holds', values: base.ecosystems.filter(isNowReportOnly) },
    { key: 'options', change: 'has a new value for', values: findChangedOptions(head, base) },
    { key: 'select', change: 'limits the jobs to', values: isNewlySelective ? [head.select] : [] },
    {
      key: 'affected.ignore',
      change: 'now skips builds for',
      values: findWiderGlobs(asList(headConfig.affected?.ignore), asList(baseConfig.affected?.ignore)),
    },
    {
      key: 'affected.global',
      change: 'no longer holds all of',
      values: findWiderGlobs(asList(baseConfig.affected?.global), asList(headConfig.affected?.global)),
    },
  ];
  return changes
    .filter(({ values }) => values.length > 0)
    .map((change) => ({ ...change, place: locateConfigKey(headConfig, change.key.split('.')) }));
}

/** Compares the values of a key for which an empty list means everything. */
function compareLimitingLists(key: string, head: readonly string[], base: readonly string[]): RelaxedSetting {
  if (base.length === 0) return { key, change: 'limits the plan to', values: head };
  const lost = head.length === 0 ? [] : base.filter((item) => !head.includes(item));
  return { key, change: 'no longer holds', values: lost };
}

/** The base is planned with the head's options, so any new value can hide a cycle. */
function findChangedOptions(head: Settings, base: Settings): string[] {
  const changed: string[] = [];
  for (const [name, spec] of listOptions()) {
    const headValue = head.options[name] ?? spec.default;
    const baseValue = base.options[name] ?? spec.default;
    if (JSON.stringify(headValue) !== JSON.stringify(baseValue)) changed.push(name);
  }
  return changed;
}

/** A waiver that only narrows one that the change removed does not count as added. */
function findAddedWaivers(head: readonly Waiver[], base: readonly Waiver[]): Waiver[] {
  const toKey = ({ allows, folders, ecosystems }: Waiver): string =>
    JSON.stringify([allows, folders, ecosystems]);
  const headKeys = new Set(head.map(toKey));
  const baseKeys = new Set(base.map(toKey));
  const removed = base.filter((waiver) => !headKeys.has(toKey(waiver)));
  return head.filter((waiver) => !baseKeys.has(toKey(waiver)) && !removed.some((old) => covers(old, waiver)));
}

/** Returns whether `outer` allows everything that `inner` does, as far as their text shows. */
function covers(outer: Waiver, inner: Waiver): boolean {
  for (const key of ['folders', 'ecosystems'] as const) {
    if (outer[key].length === 0) continue;
    if (inner[key].length === 0 || findWiderGlobs(inner[key], outer[key]).length > 0) return false;
  }
  const isWithin = (globs: readonly string[], outerGlobs: readonly string[]): boolean =>
    findWiderGlobs(moveLeadingNegationsLast(globs), moveLeadingNegationsLast(outerGlobs)).length === 0;
  if ('cycle' in inner.allows)
    return 'cycle' in outer.allows && isWithin(inner.allows.cycle, outer.allows.cycle);
  if ('cycle' in outer.allows) return false;
  return isWithin(inner.allows.from, outer.allows.from) && isWithin(inner.allows.to, outer.allows.to);
}

/** Finds the globs that `before` lacks, and those that have lost a later `!glob` that made an exception to them. */
function findWiderGlobs(after: readonly string[], before: readonly string[]): string[] {
  const listExceptions = (globs: readonly string[], glob: string): string[] =>
    globs.slice(globs.lastIndexOf(glob) + 1).filter(isNegated);
  return [...new Set(after)].filter((glob) => {
    if (isNegated(glob)) return false;
    if (!before.includes(glob)) return true;
    const kept = listExceptions(after, glob);
    return listExceptions(before, glob).some((exception) => !kept.includes(exception));
  });
}
