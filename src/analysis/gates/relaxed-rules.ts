// A change can edit the file that judges it. This finds the edits that a reviewer has to be told of.
import { groupBy } from '../../common/collections.js';
import { isNegated } from '../../common/globs/globs.js';
import { listOptions } from '../../config/options.js';
import type { Config } from '../../config/schema.js';
import { asList, resolveSettings, type Settings } from '../../config/settings.js';
import type { ProjectComparison } from '../diff/comparison.js';
import type { Project } from '../plan/plan.js';
import { type Gates, gatesFor, type KeyLoosening, type Policy, type RelaxedRule } from './gates.js';
import { placeIn, policyOf } from './policy.js';
import { selectsProject, type Waiver } from './waivers.js';

export interface Configured {
  readonly config: Config;
  readonly scope: string;
}

/** An edit that a flag or input overrides has no effect, and is left out. */
export function findRelaxedRules(
  head: Configured,
  base: Configured,
  overrides: Partial<Settings>,
  projects: readonly ProjectComparison[],
): RelaxedRule[] {
  const [now, before] = [
    policyOf(head.config, overrides, head.scope),
    policyOf(base.config, overrides, base.scope),
  ];
  return [
    ...weakerGates(head.config, now, before, projects),
    ...narrowerView(head.config, base.config, overrides),
    ...addedWaivers(now.waivers, before.waivers).map((waiver) => ({ waiver })),
  ];
}

function weakerGates(
  config: Config,
  now: Policy,
  before: Policy,
  projects: readonly ProjectComparison[],
): KeyLoosening[] {
  const entries = now.projectGates.map((entry, at) => ({ entry, at }));
  const found: { loosening: KeyLoosening; project?: Project | undefined }[] = [];
  const compare = (own: Gates, old: Gates, deciding: typeof entries, project?: Project): void => {
    for (const change of lostGates(own, old)) {
      const setter = deciding.findLast(({ at }) => change.key in (config.gates?.[at] ?? {}));
      const place = placeIn(config, setter ? ['gates', setter.at, change.key] : [change.key]);
      found.push({ loosening: { ...change, place }, project });
    }
  };

  compare(now, before, []);
  const present = projects.filter(({ status }) => status !== 'removed');
  const idle = new Set(entries);
  for (const { plan, base } of present) {
    const deciding = entries.filter(({ entry }) => selectsProject(entry, plan, now.scope));
    for (const entry of deciding) idle.delete(entry);
    compare(gatesFor(now, plan), gatesFor(before, base ?? plan), deciding, plan);
  }
  // An entry for a project that is yet to come would pass unseen when it does.
  const known = new Set(before.projectGates.map((entry) => JSON.stringify(entry)));
  for (const { entry, at } of idle) {
    if (known.has(JSON.stringify(entry))) continue;
    const own = { failOn: entry.failOn ?? before.failOn, maxDepth: entry.maxDepth ?? before.maxDepth };
    compare(own, before, [{ entry, at }]);
  }

  return [...groupBy(found, ({ loosening }) => JSON.stringify(loosening)).values()].map((alike) => {
    const some = alike.flatMap(({ project }) => project ?? []);
    const isForAll = some.length < alike.length || some.length === present.length;
    return { ...(alike[0]?.loosening as KeyLoosening), projects: isForAll ? undefined : some };
  });
}

function lostGates(now: Gates, before: Gates): KeyLoosening[] {
  const isKept = (gate: Gates['failOn'][number]): boolean =>
    now.failOn.includes(gate) || (gate === 'new-cycle' && now.failOn.includes('any-cycle'));
  const dropped = before.failOn.filter((gate) => !isKept(gate));
  const lost = dropped.length > 0 ? [{ key: 'fail-on', change: 'no longer holds', values: dropped }] : [];
  if ((now.maxDepth ?? Infinity) <= (before.maxDepth ?? Infinity)) return lost;
  const change =
    now.maxDepth === undefined
      ? `of ${before.maxDepth} is lifted`
      : `rises from ${before.maxDepth} to ${now.maxDepth}`;
  return [...lost, { key: 'max-depth', change, values: [] }];
}

/** Edits after which less may be planned or built. */
function narrowerView(config: Config, former: Config, overrides: Partial<Settings>): KeyLoosening[] {
  const [now, before] = [resolveSettings(overrides, config), resolveSettings(overrides, former)];
  const [affected, formerAffected] = [config.affected ?? {}, former.affected ?? {}];
  const changes: KeyLoosening[] = [
    { key: 'exclude', change: 'now leaves out', values: widerGlobs(now.exclude, before.exclude) },
    shorterList('entry', now.entries, before.entries),
    shorterList('ecosystem', now.ecosystems, before.ecosystems),
    { key: 'options', change: 'has a new value for', values: changedOptions(now, before) },
    {
      key: 'select',
      change: 'limits the jobs to',
      values: before.select === 'all' && now.select !== 'all' ? [now.select] : [],
    },
    {
      key: 'affected.ignore',
      change: 'now skips builds for',
      values: widerGlobs(asList(affected.ignore), asList(formerAffected.ignore)),
    },
    {
      key: 'affected.global',
      change: 'no longer holds all of',
      values: widerGlobs(asList(formerAffected.global), asList(affected.global)),
    },
  ];
  return changes
    .filter(({ values }) => values.length > 0)
    .map((change) => ({ ...change, place: placeIn(config, change.key.split('.')) }));
}

/** For a key whose empty list means everything. */
function shorterList(key: string, now: readonly string[], before: readonly string[]): KeyLoosening {
  if (before.length === 0) return { key, change: 'limits the plan to', values: now };
  const lost = now.length === 0 ? [] : before.filter((item) => !now.includes(item));
  return { key, change: 'no longer holds', values: lost };
}

/** The base is planned with the head's options, so any new value can hide a cycle. */
function changedOptions(now: Settings, before: Settings): string[] {
  const changed: string[] = [];
  for (const [name, spec] of listOptions()) {
    const headValue = now.options[name] ?? spec.default;
    const baseValue = before.options[name] ?? spec.default;
    if (JSON.stringify(headValue) !== JSON.stringify(baseValue)) changed.push(name);
  }
  return changed;
}

/** All but those that the base had, and those that only narrow one that is gone. */
function addedWaivers(now: readonly Waiver[], before: readonly Waiver[]): Waiver[] {
  const keyOf = ({ allows, folders, ecosystems }: Waiver): string =>
    JSON.stringify([allows, folders, ecosystems]);
  const [kept, known] = [new Set(now.map(keyOf)), new Set(before.map(keyOf))];
  const gone = before.filter((old) => !kept.has(keyOf(old)));
  return now.filter((waiver) => !known.has(keyOf(waiver)) && !gone.some((old) => covers(old, waiver)));
}

/** Whether `old` allows all that `waiver` does, as far as their text shows. */
function covers(old: Waiver, waiver: Waiver): boolean {
  const selectsNoMore = (key: 'folders' | 'ecosystems'): boolean =>
    old[key].length === 0 || (waiver[key].length > 0 && widerGlobs(waiver[key], old[key]).length === 0);
  // Among a waiver's units, a `!glob` holds wherever it stands.
  const isWithin = (some: readonly string[], outer: readonly string[]): boolean =>
    some.every((glob) => isNegated(glob) || outer.includes(glob)) &&
    outer.every((glob) => !isNegated(glob) || some.includes(glob));
  const [now, before] = [waiver.allows, old.allows];
  if (!selectsNoMore('folders') || !selectsNoMore('ecosystems')) return false;
  if ('cycle' in now) return 'cycle' in before && isWithin(now.cycle, before.cycle);
  return 'from' in before && isWithin(now.from, before.from) && isWithin(now.to, before.to);
}

/** The globs that `before` lacks, or that have lost a later `!glob` that took some of them back. */
function widerGlobs(now: readonly string[], before: readonly string[]): string[] {
  const exceptionsTo = (globs: readonly string[], at: number): string[] =>
    globs.slice(at + 1).filter(isNegated);
  return [...new Set(now)].filter((glob) => {
    if (isNegated(glob)) return false;
    const [old, kept] = [before.lastIndexOf(glob), exceptionsTo(now, now.lastIndexOf(glob))];
    return old < 0 || exceptionsTo(before, old).some((exception) => !kept.includes(exception));
  });
}
