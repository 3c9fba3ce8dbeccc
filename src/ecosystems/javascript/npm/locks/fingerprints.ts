import { hash } from 'node:crypto';
import { sorted } from '../../../../common/order.js';
import { buildGraph, namesOf } from '../../../../graph/digraph.js';
import { findGroups } from '../../../../graph/groups.js';
import type { Locked } from './lock.js';

export function digestOf(content: string | Buffer): string {
  return hash('sha256', content);
}

/**
 * For each package, a digest of it and of all that it reaches, in near-linear time. Ids play no part, so a package
 * that was only hoisted keeps its digest. An id that is not among the packages counts as `doubt`.
 */
export function fingerprintsOf(packages: ReadonlyMap<string, Locked>, doubt: string): Map<string, string> {
  const graph = buildGraph(new Map([...packages].map(([id, { needs }]) => [id, needs.map(([, to]) => to)])));
  const fingerprints = new Map<string, string>();
  for (const group of findGroups(graph.next).members) {
    const ids = namesOf(graph, group);
    const labels = labelsOf(ids, packages);
    const descriptions = ids.map((id) => {
      const needs = (packages.get(id) as Locked).needs.map(([name, to]) =>
        JSON.stringify([name, labels.get(to) ?? fingerprints.get(to) ?? doubt]),
      );
      return `${labels.get(id)} ${sorted(new Set(needs))}`;
    });
    const whole = digestOf(sorted(descriptions).join('\n'));
    for (const id of ids) fingerprints.set(id, ids.length === 1 ? whole : digestOf(whole + labels.get(id)));
  }
  return fingerprints;
}

/** How the members of a cycle refer to each other. Only where two have one content must their ids tell them apart. */
function labelsOf(ids: readonly string[], packages: ReadonlyMap<string, Locked>): Map<string, string> {
  const identities = ids.map((id) => (packages.get(id) as Locked).identity);
  const hasTwins = new Set(identities).size < ids.length;
  return new Map(ids.map((id, at) => [id, digestOf(JSON.stringify([identities[at], hasTwins && id]))]));
}
