// A route is a loop or a chain of units that a report shows. This file builds, shortens and words routes.
import { type PlacedEdge, type Plan, placeEdge } from '../../analysis/plan/plan.js';
import { count } from '../../common/wording.js';
import type { GraphNode } from '../../model/graph.js';
import { joinPhrases, name, type Phrase, say, strong } from './phrase.js';

export interface RouteStep extends PlacedEdge {
  readonly isAdded: boolean;
}

/** A loop or a chain. Each step starts where the last one ended. */
export interface Route {
  readonly kind: 'loop' | 'chain';
  readonly steps: readonly RouteStep[];
}

/** One unit of a route, with the edge that leads to it, or the number of units that are left out at this point. */
export type Stop = { readonly unit: string; readonly step?: RouteStep } | { readonly skipped: number };

/** Builds the route of a loop. `path` has its first unit at both ends. */
export function buildLoopRoute(
  plan: Plan,
  path: readonly string[],
  added: readonly PlacedEdge[] = [],
): Route {
  const addedPairs = new Set(added.map(({ from, to }) => `${from}\0${to}`));
  const steps = path.slice(1).map((to, index): RouteStep => {
    const from = plan.cycleNodes.get(path[index] as string) as GraphNode;
    return { ...placeEdge(from, to), isAdded: addedPairs.has(`${from.name}\0${to}`) };
  });
  return { kind: 'loop', steps };
}

/** Shortens a route to `limit` units. It keeps the two ends, the added edges, and the units nearest to those. */
export function abridgeRoute({ steps }: Route, limit: number): Stop[] {
  const all: { unit: string; step?: RouteStep }[] = [
    ...steps.slice(0, 1).map(({ from }) => ({ unit: from })),
    ...steps.map((step) => ({ unit: step.to, step })),
  ];
  if (all.length <= limit) return all;
  const anchors = [
    0,
    all.length - 1,
    ...all.flatMap(({ step }, index) => (step?.isAdded ? [index - 1, index] : [])),
  ];
  const kept = new Set(anchors.slice(0, limit - 2));
  // The set grows while it is walked, so the kept stretches widen evenly.
  for (const index of kept) {
    for (const near of [index + 1, index - 1]) if (kept.size < limit - 2 && all[near]) kept.add(near);
  }
  const stops: Stop[] = [];
  let previous = -1;
  for (const index of [...kept].sort((left, right) => left - right)) {
    const skipped = index - previous - 1;
    // A note for one unit is no shorter than the unit.
    if (skipped > 0)
      stops.push(skipped === 1 && stops.length < limit ? (all[index - 1] as Stop) : { skipped });
    stops.push(all[index] as Stop);
    previous = index;
  }
  return stops;
}

export function listUnits(stops: readonly Stop[]): string[] {
  return stops.flatMap((stop) => ('unit' in stop ? [stop.unit] : []));
}

export function describeSkipped(skipped: number): string {
  return `… ${count(skipped, 'more', 'more')} …`;
}

/** Returns `a —new→ b → c`. Each unit links to the line on which it uses the next. */
export function describeRoute(
  route: Route,
  limit: number,
  getLabel: (unit: string) => string = String,
): Phrase {
  const stops = abridgeRoute(route, limit);
  const phrases = stops.map((stop, index): Phrase => {
    const arrow = index === 0 ? [] : formatArrow(stop);
    if ('skipped' in stop) return say`${arrow}${describeSkipped(stop.skipped)}`;
    const next = stops[index + 1];
    return say`${arrow}${name(getLabel(stop.unit), next && 'unit' in next ? next.step : undefined)}`;
  });
  return joinPhrases(phrases, ' ');
}

function formatArrow(stop: Stop): Phrase {
  return 'unit' in stop && stop.step?.isAdded ? say`${strong('—new→')} ` : say`→ `;
}

/** Shortens paths to their last parts, as far as they stay distinct. Other names stay whole. */
export function createLabeller(units: readonly string[]): (unit: string) => string {
  const isTaken = (ending: string, unit: string): boolean =>
    units.some((other) => other !== unit && `/${other}`.endsWith(`/${ending}`));
  return (unit) => {
    const parts = unit.split('/');
    if (unit.startsWith('@') || !unit.includes('.')) return unit;
    // An index file says nothing without its folder, nor does "src".
    let taken = 1;
    const getEnding = (): string => parts.slice(-taken).join('/');
    while (
      taken < parts.length &&
      (/^(index\.[^/]*$|src\/|lib\/)/.test(getEnding()) || isTaken(getEnding(), unit))
    )
      taken++;
    return getEnding();
  };
}
