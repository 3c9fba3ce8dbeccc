// Works out which tasks must run before which, from their `needs` and from inputs that match other tasks' outputs.
import { covers, mayOverlap } from '../common/globs/overlap.js';
import { matchesPattern, type Pattern, PatternIndex, showPattern } from '../common/globs/patterns.js';
import { isInside } from '../common/paths.js';
import { buildGraph } from './digraph.js';
import { findGroups } from './groups.js';

export interface Declaration {
  readonly needs: readonly string[];
  /** Like `needs`, but each is a guess. */
  readonly mayNeed?: readonly string[] | undefined;
  readonly inputs: readonly Pattern[];
  readonly outputs: readonly Pattern[];
}

/** One task runs after another. */
export interface Precedence {
  readonly to: string;
  /** The index in `needs`, or in `inputs` when there is a `key`. */
  readonly index: number;
  /** What the other task provides. */
  readonly key?: string;
  /** This is true when the globs overlap, but only a run shows whether they ever match the same file. */
  readonly isGuess?: boolean;
}

/** Returns what each task runs after. A guess that would close a cycle is dropped, and the engine checks those reads. */
export function orderTasks(tasks: ReadonlyMap<string, Declaration>): Map<string, Precedence[]> {
  const outputs = new PatternIndex(new Map([...tasks].map(([name, task]) => [name, task.outputs])));
  const order = new Map<string, Precedence[]>();
  for (const [name, { needs, mayNeed = [], inputs }] of tasks) {
    const named = needs.map((to, index) => ({ to, index }));
    const guessed = mayNeed.map((to, index) => ({ to, index, isGuess: true }));
    order.set(name, [...named, ...guessed, ...findProviders(inputs, name, outputs)]);
  }
  if (![...order.values()].some((list) => list.some(({ isGuess }) => isGuess))) return order;
  const graph = buildGraph(new Map([...order].map(([name, list]) => [name, list.map(({ to }) => to)])));
  const { groupOf } = findGroups(graph.next);
  const group = (name: string): number | undefined => groupOf[graph.ids.get(name) as number];
  for (const [name, list] of order) {
    order.set(
      name,
      list.filter(({ to, isGuess }) => !isGuess || group(to) !== group(name)),
    );
  }
  return order;
}

/** Returns the other tasks whose outputs `inputs` may match. */
export function findProviders(
  inputs: readonly Pattern[],
  reader: string,
  outputs: PatternIndex,
): Precedence[] {
  const exclusions = [...inputs.entries()].filter(([, { negated }]) => negated);
  return inputs.flatMap((input, index): Precedence[] => {
    if (input.negated) return [];
    const named = input.rest === '' ? outputs.findExactOwners(input.base) : [];
    const overlapping = outputs
      .findNearbyPatterns(input.base)
      .filter(([, output]) => mayOverlap(input, output))
      .filter(
        ([, output]) =>
          !exclusions.some(([position, exclusion]) => position > index && covers(exclusion, output)),
      )
      .filter(
        ([owner, { base }]) => named.length === 0 || named.includes(owner) || isInside(input.base, base),
      );
    const isContested = overlapping.some(([owner]) => owner !== overlapping[0]?.[0]);
    return overlapping
      .filter(([owner]) => owner !== reader)
      .map(([to, output]) => {
        const namesOutput = output.rest === '' && matchesPattern(input, output.base);
        const isWithin = isInside(output.base, input.base);
        const key = showPattern(isWithin && !namesOutput ? input : output);
        return { to, index, key, isGuess: !namesOutput && (isContested || !isWithin) };
      });
  });
}
