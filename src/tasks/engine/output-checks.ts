// Checks whether the files among a task's outputs still agree with its last result. Nothing is written.
import { mayOverlap } from '../../common/globs/overlap.js';
import { matchesPatterns } from '../../common/globs/patterns.js';
import { kindOnDisk } from '../../snapshot/disk.js';
import { isSameVersion } from '../store/hashes.js';
import { isOfKind, listNamesOfKind, parseKeyPatterns } from '../store/keys.js';
import { ABSENT, type Trace } from '../store/trace.js';
import type { BuildContext } from './build-context.js';

/** Describes the first output that is no longer as it was built. Only paths that pass `isChecked` are read. */
export function findChangedOutput(
  context: BuildContext,
  name: string,
  trace: Trace,
  isChecked: (path: string) => boolean = () => true,
): string | undefined {
  const { files, graph } = context;
  for (const { path, version, isUntouched } of trace.outputs) {
    if (!isChecked(path)) continue;
    const current = files.readOutputVersion(path);
    if (isSameVersion(current, version)) continue;
    const othersMayWrite = isUntouched || graph.getTask(name).sharesOutputs;
    if (othersMayWrite && context.listVersionsWrittenByOthers(name, path).includes(current)) continue;
    return `its output ${path} ${current === ABSENT ? 'is missing' : 'was changed'}`;
  }
  const missingFile = trace.undeclaredOutputs?.find(
    (path) => isChecked(path) && !kindOnDisk(files.diskPath(path)),
  );
  if (missingFile) return `${missingFile}, which it wrote, is missing`;
  const missingFolder = trace.folders?.find(
    ({ path, isEmpty }) => isEmpty && isChecked(path) && kindOnDisk(files.diskPath(path)) !== 'folder',
  );
  return missingFolder && `its output ${missingFolder.path} is missing`;
}

/**
 * A task's outputs are left out of its inputs. Where the two overlap, as they do for a formatter, that would hide
 * a new source file. This describes the first such file.
 */
export function findNewSourceAmongOutputs(
  context: BuildContext,
  name: string,
  trace: Trace,
): string | undefined {
  const { graph, files } = context;
  const outputs = graph.getOutputs(name);
  if (outputs.length === 0) return undefined;
  const requirements = graph.getTask(name).requires ?? [];
  const overlappingGlobs = requirements
    .filter((key) => isOfKind(key, 'files'))
    .map(parseKeyPatterns)
    .filter((inputs) =>
      inputs.some((input) => !input.negated && outputs.some((output) => mayOverlap(input, output))),
    );
  const inputs = [
    ...listNamesOfKind(requirements, 'file'),
    ...overlappingGlobs.flatMap((globs) => files.listInputs(globs)),
  ];
  const candidates = inputs.filter(
    (path) => matchesPatterns(outputs, path) && context.getGitStatus(path) !== 'ignored',
  );
  if (candidates.length === 0) return undefined;

  const writers = [name, ...graph.findTasksWithOverlappingOutputs(name)];
  const knownOutputs = [...trace.outputs, ...writers.flatMap((writer) => context.getRecord(writer).made)];
  const knownPaths = new Set(knownOutputs.map(({ path }) => path));
  const added = candidates.find((path) => !knownPaths.has(path) && files.readOutputVersion(path) !== ABSENT);
  return added && `${added} was added`;
}
