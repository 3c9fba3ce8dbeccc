import { mayOverlap } from '../../common/globs/overlap.js';
import { matchesPatterns } from '../../common/globs/patterns.js';
import { isOfKind, namesOfKind, parseKeyPatterns } from '../store/keys.js';
import { ABSENT, type Output, type Trace } from '../store/trace.js';
import type { BuildContext } from './build-context.js';

/** The first output that is not as it was built, in words. */
export function changedOutput({ files }: BuildContext, outputs: readonly Output[]): string | undefined {
  for (const { path, version } of outputs) {
    const now = files.outputVersion(path);
    if (now !== version) return `its output ${path} ${now === ABSENT ? 'is missing' : 'was changed'}`;
  }
  return undefined;
}

/** A task's outputs are left out of its inputs. Where the two overlap, a new source must still be noticed. */
export function overlookedSource(context: BuildContext, name: string, trace: Trace): string | undefined {
  const { graph, files } = context;
  const [requires, outputs] = [graph.task(name).requires ?? [], graph.outputsOf(name)];
  if (outputs.length === 0) return undefined;
  const listings = requires.filter((key) => isOfKind(key, 'files')).map(parseKeyPatterns);
  const overlapping = listings.filter((inputs) =>
    inputs.some((input) => !input.negated && outputs.some((output) => mayOverlap(input, output))),
  );
  const both = [
    ...namesOfKind(requires, 'file'),
    ...overlapping.flatMap((inputs) => files.listInputs(inputs)),
  ].filter((path) => matchesPatterns(outputs, path) && context.gitStatus(path) !== 'ignored');
  if (both.length === 0) return undefined;
  const others = [...graph.tasksWithOverlappingOutputs(name)].flatMap((rival) => context.record(rival).made);
  const known = new Set([...trace.outputs, ...context.record(name).made, ...others].map(({ path }) => path));
  const added = both.find((path) => !known.has(path) && files.outputVersion(path) !== ABSENT);
  return added && `${added} was added`;
}

/** Whether a task declares that it reads a file. */
export function isDeclaredInput({ graph }: BuildContext, name: string, path: string): boolean {
  return (graph.task(name).requires ?? []).some((key) =>
    isOfKind(key, 'files') ? matchesPatterns(parseKeyPatterns(key), path) : key === `file:${path}`,
  );
}
