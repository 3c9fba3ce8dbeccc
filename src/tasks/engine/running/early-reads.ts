import { requirementsOf, type Trace } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { earlyReadMessage } from '../error-messages.js';
import type { Versions } from '../versions.js';

/**
 * The third soundness rule, for outputs that are known only after a run. Gives an error for each task that read
 * a generated file without having waited, directly or not, for its provider.
 */
export function findEarlyReads(
  context: BuildContext,
  versions: Versions,
  traces: ReadonlyMap<string, Trace>,
  providers: ReadonlyMap<string, string>,
): Map<string, string> {
  const { graph } = context;
  const waitedAt = (name: string, trace: Trace, at: number): string[] => {
    const asked = requirementsOf(trace.steps[at] ?? []);
    return (at === 0 ? graph.prerequisitesOf(name) : graph.prerequisitesFor(name, asked)).map(({ to }) => to);
  };
  const comesAfter = (waited: ReadonlySet<string>, provider: string): boolean => {
    if (waited.has(provider)) return true;
    const under = new Set(waited);
    for (const name of under) {
      const trace = traces.get(name);
      for (const other of trace?.steps.flatMap((_, at) => waitedAt(name, trace, at)) ?? []) under.add(other);
      if (under.has(provider)) return true;
    }
    return false;
  };
  const faultOf = (name: string, trace: Trace): string | undefined => {
    const waited = new Set<string>();
    for (const [at, step] of trace.steps.entries()) {
      for (const other of waitedAt(name, trace, at)) waited.add(other);
      for (const path of step.flatMap(([key]) => versions.filesOf(key))) {
        const provider = providers.get(path) ?? name;
        if (provider !== name && !comesAfter(waited, provider)) return earlyReadMessage(name, provider, path);
      }
    }
    return undefined;
  };
  const faults = new Map<string, string>();
  for (const [name, trace] of traces) {
    const fault = faultOf(name, trace);
    if (fault) faults.set(name, fault);
  }
  return faults;
}
