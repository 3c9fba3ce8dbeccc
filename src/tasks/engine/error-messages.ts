// The three rules: no cycle, one provider for a key, and a reader runs after the provider.
import type { Prerequisite } from './task-graph.js';

/** `links` go once round the cycle, so the last leads to the task that the first starts from. */
export function cycleMessage(links: readonly Prerequisite[]): string {
  const steps = links.map(({ to, key }) =>
    key === undefined ? `needs "${to}"` : `reads ${key} from "${to}"`,
  );
  return `The tasks form a cycle: "${links.at(-1)?.to}" ${steps.join(', which ')}. Remove one of these dependencies.`;
}

export function twoProvidersMessage(one: string, other: string, key: string): string {
  return `"${one}" and "${other}" both provide ${key}. Leave it to one of them.`;
}

export function earlyReadMessage(reader: string, provider: string, key: string): string {
  return (
    `"${reader}" read ${key} without waiting for "${provider}", which provides it. ` +
    `Make "${reader}" need "${provider}", or leave the file out of its inputs.`
  );
}
