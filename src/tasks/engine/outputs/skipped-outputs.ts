// The engine deletes a task's outputs before it runs the task again. A tool with a cache of its own may then skip
// files that it believes it has written already. This module tells that from outputs that are rightly gone.
import { baseName, fileExtension, parentFolder } from '../../../common/paths.js';
import { isOfKind, keyName } from '../../store/keys.js';
import { ABSENT, type RequirementGroup } from '../../store/trace.js';

export interface OutputComparison {
  /** The outputs that the task used to have, and still declares. */
  readonly formerOutputs: readonly string[];
  readonly outputs: readonly string[];
  /** What the task required for its last result. This is empty if it had none. */
  readonly formerRequirements: readonly RequirementGroup[];
  readonly requirements: readonly RequirementGroup[];
}

export interface SkippedOutputs {
  /** More outputs are gone than new ones or deleted inputs explain. */
  readonly hasTooFew: boolean;
  /** The outputs that are gone although an input of the same name exists. */
  readonly withInput: readonly string[];
  /** Those of `withInput` whose input is unchanged, and now has no output at all. */
  readonly withUnchangedInput: readonly string[];
}

export function findSkippedOutputs(comparison: OutputComparison): SkippedOutputs {
  const current = new Set(comparison.outputs);
  const former = new Set(comparison.formerOutputs);
  const gone = comparison.formerOutputs.filter((path) => !current.has(path));
  if (gone.length === 0) return { hasTooFew: false, withInput: [], withUnchangedInput: [] };
  const added = comparison.outputs.filter((path) => !former.has(path));

  const inputs = listInputVersions(comparison.requirements);
  const formerInputs = listInputVersions(comparison.formerRequirements);
  const inputStems = collectStems([...inputs.keys()]);
  const deletedStems = collectStems([...formerInputs.keys()].filter((path) => !inputs.has(path)));
  const unchangedStems = collectStems(
    [...inputs.keys()].filter((path) => inputs.get(path) === formerInputs.get(path)),
  );
  const outputStems = collectStems(comparison.outputs);

  // A bundler replaces `main.3f2a.js` with `main.9c1d.js`.
  const replaced = new Set(added.map(removeContentHash));
  const withInput = gone.filter(
    (path) => inputStems.has(getFileStem(path)) && !replaced.has(removeContentHash(path)),
  );
  const unexplained = gone.filter((path) => !deletedStems.has(getFileStem(path)));
  const withUnchangedInput = withInput.filter((path) => {
    const stem = getFileStem(path);
    return unchangedStems.has(stem) && !deletedStems.has(stem) && !outputStems.has(stem);
  });
  return { hasTooFew: unexplained.length > added.length, withInput, withUnchangedInput };
}

function listInputVersions(groups: readonly RequirementGroup[]): Map<string, string> {
  const versions = new Map<string, string>();
  for (const [key, version, files = []] of groups.flat()) {
    if (isOfKind(key, 'file') && version !== ABSENT) versions.set(keyName(key), version);
    for (const [path, fileVersion] of files) versions.set(path, fileVersion);
  }
  return versions;
}

/** Returns the name without any extension, so that `src/a.ts` and `dist/a.d.ts` have the same stem. */
function getFileStem(path: string): string {
  return baseName(path).replace(/(?<=.)\..*/, '');
}

function collectStems(paths: readonly string[]): Set<string> {
  return new Set(paths.map(getFileStem));
}

function removeContentHash(path: string): string {
  return `${parentFolder(path)}/${getFileStem(path)}${fileExtension(path)}`;
}
