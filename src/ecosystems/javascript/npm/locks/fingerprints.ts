import { hash } from 'node:crypto';
import { sorted } from '../../../../common/order.js';
import { buildGraph, namesOf } from '../../../../graph/digraph.js';
import { findGroups } from '../../../../graph/groups.js';
import type { LockedPackage } from './lock.js';

export function computeDigest(content: string | Buffer): string {
  return hash('sha256', content);
}

/**
 * Returns for each package a digest of it and of all that it depends on, in near-linear time. Ids are not hashed, so a
 * package that was only hoisted keeps its digest. An id that is not among the packages counts as `fallbackDigest`.
 */
export function fingerprintPackages(
  packages: ReadonlyMap<string, LockedPackage>,
  fallbackDigest: string,
): Map<string, string> {
  const graph = buildGraph(new Map([...packages].map(([id, { needs }]) => [id, needs.map(([, to]) => to)])));
  const fingerprints = new Map<string, string>();
  for (const group of findGroups(graph.next).members) {
    const ids = namesOf(graph, group);
    const labels = labelCycleMembers(ids, packages);
    const descriptions = ids.map((id) => {
      const needs = (packages.get(id) as LockedPackage).needs.map(([name, to]) =>
        JSON.stringify([name, labels.get(to) ?? fingerprints.get(to) ?? fallbackDigest]),
      );
      return `${labels.get(id)} ${sorted(new Set(needs))}`;
    });
    const whole = computeDigest(sorted(descriptions).join('\n'));
    for (const id of ids)
      fingerprints.set(id, ids.length === 1 ? whole : computeDigest(whole + labels.get(id)));
  }
  return fingerprints;
}

/** Returns the labels by which the members of a cycle refer to each other. Only equal packages need their ids. */
function labelCycleMembers(
  ids: readonly string[],
  packages: ReadonlyMap<string, LockedPackage>,
): Map<string, string> {
  const getIdentity = (id: string): string => (packages.get(id) as LockedPackage).identity;
  const hasDuplicates = new Set(ids.map(getIdentity)).size < ids.length;
  return new Map(
    ids.map((id) => [id, computeDigest(JSON.stringify([getIdentity(id), hasDuplicates && id]))]),
  );
}
