// Makes the keys of a task whose definition lists all its inputs, as those of turbo.json do.

import { UnitInputs } from '../../../analysis/affected/unit-inputs.js';
import { isNegated } from '../../../common/globs/globs.js';
import { matchesPatterns, parsePattern } from '../../../common/globs/patterns.js';
import { isInside, joinPath, relativePath } from '../../../common/paths.js';
import type { ExplicitInputs } from '../../../model/task-rules.js';
import { readAffectedSettings } from '../../../projects/changed-files.js';
import { keys, type Requirement } from '../../store/keys.js';
import type { ConfiguredTask } from '../configured.js';
import type { DefinitionContext } from '../definition-context.js';
import type { UnitKeys } from '../unit-keys.js';
import { type DraftTask, listFileKeys, type TaskLinks } from '../unit-task.js';
import { listPrerequisitesDeep, type TaskNode } from './expand.js';
import { makeGlobKey, type TaskOrder } from './glob-keys.js';

/** The tasks of one project that have explicit inputs. */
export class ExplicitKeys {
  private readonly settings: ReturnType<typeof readAffectedSettings>;
  private readonly globalFiles: readonly string[];
  private readonly unitInputs: UnitInputs;

  constructor(
    private readonly unitKeys: UnitKeys,
    private readonly definitions: DefinitionContext,
    private readonly nodesByName: ReadonlyMap<string, TaskNode>,
  ) {
    const { planning } = definitions;
    this.settings = readAffectedSettings(planning);
    this.globalFiles = planning.config.affected?.global
      ? planning.snapshot.files.filter(this.settings.isGlobal)
      : [];
    this.unitInputs = new UnitInputs(unitKeys.plan, { scope: planning.scope, isExcluded: () => false });
  }

  addKeys(draft: DraftTask, node: TaskNode, links: TaskLinks): ConfiguredTask {
    const { unitKeys, definitions } = this;
    // The outputs of an earlier task of the same package may stay the same while a source that this task reads changes.
    const ownInputs = listPrerequisitesDeep(node, ({ unit }) => unit === node.unit).flatMap(
      ({ rule }) => rule.explicitInputs ?? [],
    );
    const inputs = ownInputs[0] as ExplicitInputs;
    const listedFiles = new Set([...ownInputs.flatMap((own) => this.listFiles(own)), ...this.globalFiles]);
    const paths = unitKeys.toLocalPaths([...listedFiles, ...this.listFilesReadInPrerequisites(node)]);
    const globKeys = [...ownInputs.map(({ globs }) => globs), inputs.globalGlobs].flatMap(
      (globs) => makeGlobKey(globs, (task) => this.findOrder(node, task), definitions) ?? [],
    );
    const omittedFiles = globKeys.flatMap((globKey) => globKey.omittedFiles);
    const isInput = createInputTest(inputs);
    const exportedFiles = unitKeys
      .listExportedFiles(node.unit, links.ownTasks)
      ?.filter((path) => isInput(joinPath(definitions.planning.scope, path)));
    const exportedKeys = exportedFiles?.map((path) => unitKeys.makeFileKey(path));
    const requires = new Set([
      ...paths.filter((path) => !definitions.isOutput(path)).map((path) => unitKeys.makeFileKey(path)),
      ...this.makeTrackedOutputsKey(draft.name, [...paths, ...omittedFiles], links.ownTasks),
      ...globKeys.map(({ key }) => key),
      ...inputs.variableLists.flatMap((names) => this.makeVariableKeys(names)),
      unitKeys.makeExternalPackagesKey(draft.name, node.unit),
      ...links.prerequisites.map(keys.task),
      ...(exportedKeys ?? []),
    ]);
    return {
      ...draft,
      requires: [...requires],
      mayNeed: unitKeys.listGenerators(node.unit),
      exposes: exportedKeys ?? listFileKeys([...requires]),
      isExplicitInput: (path) => isInput(path) || inputs.definitionFiles.includes(path),
    };
  }

  /** Returns the listed files among the inputs. The engine matches the globs itself, since they take ignored files. */
  private listFiles({ defaultFolder, globs, paths }: ExplicitInputs): string[] {
    const { snapshot, scope } = this.definitions.planning;
    const listUnder = (path: string): readonly string[] => {
      const submodules = snapshot.submodules.filter((submodule) => isInside(path, submodule));
      const isInSubmodule = snapshot.submodules.some((submodule) => isInside(submodule, path));
      const files = isInSubmodule ? snapshot.walk(path) : snapshot.filesUnder(path).concat(submodules);
      return files.filter((file) => !this.settings.isIgnored(file) && !isUntrackedLog(file));
    };
    const isUntrackedLog = (path: string): boolean =>
      path.endsWith('.log') && this.definitions.gitStatus(relativePath(scope, path)) !== 'tracked';
    const exclusions = globs.filter(isNegated).map((glob) => parsePattern(glob.slice(1)));
    const defaults = defaultFolder === undefined ? [] : listUnder(defaultFolder);
    return [
      ...defaults.filter((path) => !matchesPatterns(exclusions, path)),
      ...paths.flatMap((path) => (snapshot.isFolder(path) ? listUnder(path) : path)),
    ];
  }

  /** With early cutoff, a source that this package reads in one that it waits for must count on its own. */
  private listFilesReadInPrerequisites(node: TaskNode): string[] {
    const scannedFiles = this.unitKeys.scan.get(node.unit)?.files ?? [];
    if (scannedFiles.length === 0) return [];
    const units = new Set(listPrerequisitesDeep(node).map(({ unit }) => unit));
    return scannedFiles.filter((path) =>
      this.unitInputs.findReaders(path).some(({ unit, kind }) => kind === 'source' && units.has(unit)),
    );
  }

  /** A file key would make the task wait for the file's writer, which its definition does not ask for. */
  private makeTrackedOutputsKey(
    task: string,
    paths: readonly string[],
    ownTasks: readonly string[],
  ): Requirement[] {
    const { definitions } = this;
    const trackedOutputs = paths.filter((path) => {
      const writers = definitions.outputs.findMatchingOwners(path);
      return (
        writers.length > 0 &&
        !writers.some((writer) => ownTasks.includes(writer)) &&
        definitions.isSource(path)
      );
    });
    if (trackedOutputs.length === 0) return [];
    const name = `a generated file that "${task}" reads`;
    return [definitions.values.define(name, { kind: 'files', paths: trackedOutputs })];
  }

  private findOrder(node: TaskNode, otherTask: string): TaskOrder {
    const other = this.nodesByName.get(otherTask);
    // A declared task that writes a source runs first.
    if (!other || listPrerequisitesDeep(node).includes(other)) return 'before';
    return listPrerequisitesDeep(other).includes(node) ? 'after' : 'unordered';
  }

  private makeVariableKeys(names: readonly string[]): Requirement[] {
    if (!names.some((name) => name.startsWith('!'))) return names.map(keys.env);
    return [
      this.definitions.values.define(`a variable of ${names.join(', ')}`, { kind: 'variables', names }),
    ];
  }
}

/** Returns a test for whether a path of the snapshot, which need not exist, is one of the inputs. */
function createInputTest({
  defaultFolder,
  globs,
  globalGlobs,
  paths,
}: ExplicitInputs): (path: string) => boolean {
  const defaults = defaultFolder === undefined ? [] : [{ base: defaultFolder, rest: '', negated: false }];
  const own = [...defaults, ...globs.map(parsePattern)];
  const global = globalGlobs.map(parsePattern);
  return (path) =>
    matchesPatterns(own, path) ||
    matchesPatterns(global, path) ||
    paths.some((always) => isInside(always, path));
}
