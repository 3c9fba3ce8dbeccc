// The engine enforces three rules: tasks form no cycle, one task provides each file, and a task that reads a
// generated file runs after the task that provides it.
import type { Prerequisite } from './task-graph.js';

const MAX_LISTED_PATHS = 3;

/** `links` go once around the cycle, so the last leads to the task that the first starts from. */
export function describeTaskCycle(links: readonly Prerequisite[]): string {
  const clauses = links.map(({ to, key }) =>
    key === undefined ? `needs "${to}"` : `reads ${key} from "${to}"`,
  );
  return `The tasks form a cycle: "${links.at(-1)?.to}" ${clauses.join(', which ')}. Remove one of these dependencies.`;
}

export function describeTwoProviders(one: string, other: string, path: string): string {
  return `"${one}" and "${other}" both write ${path}. Change their outputs so that only one of them does.`;
}

export function describeMissingDependency(reader: string, provider: string, path: string): string {
  return (
    `"${reader}" read ${path} without waiting for "${provider}", which writes it. ` +
    `Make "${reader}" need "${provider}", or leave the file out of its inputs.`
  );
}

/** Formats paths as `a, b, c and 4 more`. */
export function formatPaths(paths: readonly string[]): string {
  const shown = paths.slice(0, MAX_LISTED_PATHS).join(', ');
  return paths.length > MAX_LISTED_PATHS ? `${shown} and ${paths.length - MAX_LISTED_PATHS} more` : shown;
}
