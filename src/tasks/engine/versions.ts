import { getOrCreate } from '../../common/collections.js';
import { matchesPatterns, parsePattern } from '../../common/globs/patterns.js';
import { hashText } from '../store/hashes.js';
import {
  describeKey,
  isOfKind,
  keyKind,
  keyName,
  parseKeyPatterns,
  type Requirement,
} from '../store/keys.js';
import { ABSENT, type Observation, type Output, type RequirementGroup, type Trace } from '../store/trace.js';
import type { BuildContext } from './build-context.js';
import { isTypeScriptBuildInfo } from './file-kinds.js';
import { hashVariables, observeFiles } from './observations.js';

/** Computes the current version of anything that a task can require. It builds nothing. */
export class Versions {
  private readonly providedPaths = new WeakMap<readonly Output[], Set<string>>();
  private readonly callbackVersions = new Map<Requirement, Promise<string>>();

  constructor(private readonly context: BuildContext) {}

  /** Lists the requirements that are known before the task runs. They are the first group of its trace. */
  listDeclared(name: string): Requirement[] {
    const { graph } = this.context;
    const platform: Requirement[] = graph.getTask(name).portable ? [] : ['platform:'];
    return ['definition:', ...platform, ...this.withoutOwnOutputs(name, graph.listRequirements(name))];
  }

  /** A task does not depend on the files that it writes. */
  withoutOwnOutputs(name: string, requirements: readonly Requirement[]): Requirement[] {
    return requirements.filter((key) => !isOfKind(key, 'file') || !this.isOwnOutput(name, keyName(key)));
  }

  /** Pairs each requirement with its current version. `assume` may supply a version, which saves reading it. */
  async observe(
    name: string,
    requirements: readonly Requirement[],
    assume?: (requirement: Requirement) => Observation | undefined,
  ): Promise<RequirementGroup> {
    const fromCallbacks = new Map<Requirement, string>();
    for (const key of requirements) {
      if (!isOfKind(key, 'probe') && !isOfKind(key, 'value')) continue;
      fromCallbacks.set(key, await getOrCreate(this.callbackVersions, key, () => this.askCallback(key)));
    }
    return requirements.map((key): Observation => {
      const version = fromCallbacks.get(key);
      if (version !== undefined) return [key, version];
      return assume?.(key) ?? this.readVersion(name, key);
    });
  }

  /** Lists the files that a requirement matches now. */
  listFiles(requirement: Requirement): string[] {
    if (isOfKind(requirement, 'file')) return [keyName(requirement)];
    return isOfKind(requirement, 'files') ? this.context.files.listInputs(parseKeyPatterns(requirement)) : [];
  }

  /** Hashes what a task's dependents depend on. That is normally only its outputs, which gives early cutoff. */
  computeResult(name: string, { steps, outputs, folders = [], isIncomplete }: Omit<Trace, 'result'>): string {
    const { byproducts = [], cutoff, transitive, exposes } = this.context.graph.getTask(name);
    const byproductPatterns = byproducts.map(parsePattern);
    const isVisible = ({ path }: { path: string }): boolean => !matchesPatterns(byproductPatterns, path);
    const visibleOutputs = outputs.filter(isVisible);
    // Without outputs of its own, only the task's inputs can show that something changed.
    const hasNoOutputs = visibleOutputs.every(
      ({ path, isFound, isUntouched }) =>
        isUntouched || (isFound && this.context.getGitStatus(path) === 'tracked'),
    );
    const includesInputs = cutoff === false || isIncomplete || hasNoOutputs;
    const included = steps.flat().filter(([key]) => includesInputs || (transitive && isOfKind(key, 'task')));
    const exposedKeys = new Set(exposes);
    const exposed = steps.flat().filter(([key]) => exposedKeys.has(key));
    const emptyFolders = folders.filter((folder) => folder.isEmpty && isVisible(folder));
    return hashText(
      JSON.stringify([
        visibleOutputs.map(({ path, version }) => [path, version]),
        included.map(([, version]) => version),
        ...exposed.map(([key, version]) => [key, version]),
        ...emptyFolders.map(({ path }) => path),
      ]),
    );
  }

  private readVersion(name: string, key: Requirement): Observation {
    const { files, results, options, graph } = this.context;
    switch (keyKind(key)) {
      case 'file':
        return [key, files.readInputVersion(keyName(key))];
      case 'files': {
        const paths = this.listFiles(key).filter((path) => !this.isOwnOutput(name, path));
        return observeFiles(files, key, paths);
      }
      case 'env':
        return [key, hashVariables(options.env ?? process.env, keyName(key))];
      case 'task':
        return [key, results.get(keyName(key)) ?? ABSENT];
      case 'platform':
        return [key, options.platform ?? `${process.platform}-${process.arch}`];
      default: {
        const { version, outputs, byproducts, trace, cutoff, transitive } = graph.getTask(name);
        return [key, hashText(JSON.stringify([version, outputs, byproducts, trace, cutoff, transitive]))];
      }
    }
  }

  private isOwnOutput(name: string, path: string): boolean {
    const { graph } = this.context;
    if (graph.declaresOutput(name, path) || this.listProvidedPaths(name).has(path)) return true;
    // Build info that git does not ignore would count as a source, and every run would change its own input.
    return (
      isTypeScriptBuildInfo(path) &&
      graph.getTask(name).folder !== undefined &&
      graph.outputIndex.findMatchingOwners(path).length === 0
    );
  }

  private listProvidedPaths(name: string): Set<string> {
    const { made } = this.context.getRecord(name);
    const known = this.providedPaths.get(made);
    if (known) return known;
    const paths = new Set(made.filter(({ isProvided }) => isProvided).map(({ path }) => path));
    this.providedPaths.set(made, paths);
    return paths;
  }

  private async askCallback(key: Requirement): Promise<string> {
    const { options, files } = this.context;
    const callback = isOfKind(key, 'probe') ? options.probe : options.value;
    if (!callback)
      throw new Error(`A task requires ${describeKey(key)}. Pass a "${keyKind(key)}" function to "build".`);
    return hashText(await callback(keyName(key), (path) => files.readTreeVersion(path)));
  }
}
