import { getOrCreate } from '../../common/collections.js';
import { matchesPatterns, parsePattern } from '../../common/globs/patterns.js';
import { sorted } from '../../common/order.js';
import { hashText } from '../store/hashes.js';
import { describeKey, isOfKind, keyName, kindOf, parseKeyPatterns, type Requirement } from '../store/keys.js';
import { ABSENT, type FileVersion, type Output, type Seen, type Step } from '../store/trace.js';
import type { BuildContext } from './build-context.js';

/** Gives the present version of anything that a task can require. It builds nothing. */
export class Versions {
  private readonly provided = new WeakMap<readonly Output[], Set<string>>();
  private readonly asked = new Map<Requirement, Promise<string>>();

  constructor(private readonly context: BuildContext) {}

  /** The first step of a task's trace. */
  declaredBy(name: string): Requirement[] {
    const { graph } = this.context;
    const platform: Requirement[] = graph.task(name).portable ? [] : ['platform:'];
    return ['definition:', ...platform, ...this.withoutOwn(name, graph.requirementsOf(name))];
  }

  /** A task does not depend on what it writes. */
  withoutOwn(name: string, requirements: readonly Requirement[]): Requirement[] {
    return requirements.filter((key) => !isOfKind(key, 'file') || !this.isOwn(name, keyName(key)));
  }

  /** `assume` may answer for a requirement in place of a look. */
  async observe(
    name: string,
    requirements: readonly Requirement[],
    assume?: (requirement: Requirement) => Seen | undefined,
  ): Promise<Step> {
    const answers = new Map<Requirement, string>();
    const volatile = requirements.filter((key) => isOfKind(key, 'probe') || isOfKind(key, 'value'));
    for (const key of volatile) answers.set(key, await getOrCreate(this.asked, key, () => this.ask(key)));
    return requirements.map((key): Seen => {
      const answer = answers.get(key);
      return answer === undefined ? (assume?.(key) ?? this.look(name, key)) : [key, answer];
    });
  }

  /** The files that a requirement stands for now. */
  filesOf(requirement: Requirement): string[] {
    if (isOfKind(requirement, 'file')) return [keyName(requirement)];
    return isOfKind(requirement, 'files') ? this.context.files.listInputs(parseKeyPatterns(requirement)) : [];
  }

  /** Tasks have no versions of their own: a dependent sees a hash of the keys that it can have read. */
  computeResult(name: string, steps: readonly Step[], outputs: readonly Output[]): string {
    const { byproducts = [], cutoff, transitive } = this.context.graph.task(name);
    const hidden = byproducts.map(parsePattern);
    const shown = outputs.filter(({ path }) => !matchesPatterns(hidden, path));
    // Files that were there already do not show that the task makes anything.
    const showsInputs =
      cutoff === false || shown.every(({ path, isFound }) => isFound && this.isTracked(path));
    const passed = steps.flat().filter(([key]) => showsInputs || (transitive && isOfKind(key, 'task')));
    return hashText(
      JSON.stringify([
        shown.map(({ path, version }) => [path, version]),
        passed.map(([, version]) => version),
      ]),
    );
  }

  private isTracked(path: string): boolean {
    return this.context.gitStatus(path) === 'tracked';
  }

  private look(name: string, key: Requirement): Seen {
    const { files, results, options } = this.context;
    switch (kindOf(key)) {
      case 'file':
        return [key, files.inputVersion(keyName(key))];
      case 'files': {
        const paths = this.filesOf(key).filter((path) => !this.isOwn(name, path));
        const listed = paths.map((path): FileVersion => [path, files.inputVersion(path)]);
        return [key, hashText(JSON.stringify(listed)), listed];
      }
      case 'env':
        return [key, variableVersion(options.env ?? process.env, keyName(key))];
      case 'task':
        return [key, results.get(keyName(key)) ?? ABSENT];
      case 'platform':
        return [key, options.platform ?? `${process.platform}-${process.arch}`];
      default: {
        const { version, outputs, byproducts, trace, cutoff, transitive } = this.context.graph.task(name);
        return [key, hashText(JSON.stringify([version, outputs, byproducts, trace, cutoff, transitive]))];
      }
    }
  }

  private isOwn(name: string, path: string): boolean {
    if (this.context.graph.declaresOutput(name, path)) return true;
    return this.providedBy(name).has(path);
  }

  private providedBy(name: string): Set<string> {
    const { made } = this.context.record(name);
    const known = this.provided.get(made);
    if (known) return known;
    const paths = new Set(made.filter(({ isProvided }) => isProvided).map(({ path }) => path));
    this.provided.set(made, paths);
    return paths;
  }

  private async ask(key: Requirement): Promise<string> {
    const answer = isOfKind(key, 'probe') ? this.context.options.probe : this.context.options.value;
    if (!answer) throw new Error(`The build has no "${kindOf(key)}" function to give ${describeKey(key)}.`);
    return hashText(await answer(keyName(key), (path) => this.context.files.treeVersion(path)));
  }
}

/** Hashed, since a value may be a secret. */
function variableVersion(env: Readonly<Record<string, string | undefined>>, written: string): string {
  const source = written.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*');
  const pattern = new RegExp(`^${source}$`, process.platform === 'win32' ? 'i' : '');
  const names = Object.keys(env).filter((name) => pattern.test(name) && env[name] !== undefined);
  return hashText(JSON.stringify(sorted(names).map((name) => [name, env[name]])));
}
