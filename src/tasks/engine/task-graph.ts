import { getOrCreate } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { mayOverlap } from '../../common/globs/overlap.js';
import {
  matchesPatterns,
  type Pattern,
  PatternIndex,
  parsePattern,
  showPattern,
} from '../../common/globs/patterns.js';
import { suggest } from '../../common/suggest.js';
import { buildGraph, idsOf, namesOf } from '../../graph/digraph.js';
import { findCycles } from '../../graph/groups.js';
import { findReachable, findShortestPath } from '../../graph/paths.js';
import { type Declaration, findProviders, orderTasks, type Precedence } from '../../graph/task-order.js';
import {
  isOfKind,
  keyName,
  keys,
  listNamesOfKind,
  parseKeyPatterns,
  type Requirement,
} from '../store/keys.js';
import { mayBeOutput } from '../store/safe-paths.js';
import { describeTaskCycle, describeTwoProviders } from './error-messages.js';
import type { Task } from './task.js';

/** A task to wait for. `key` is the file that it provides, and is absent when it was required by name. */
export type Prerequisite = Pick<Precedence, 'to' | 'key'>;

/** The tasks and their declared order. The constructor throws an `InputError` for an invalid declaration. */
export class TaskGraph {
  readonly tasks = new Map<string, Task>();
  readonly outputIndex: PatternIndex;
  private readonly outputs = new Map<string, Pattern[]>();
  private readonly order: Map<string, Precedence[]>;
  private readonly overlapping = new Map<string, Set<string>>();

  constructor(tasks: readonly Task[]) {
    for (const task of tasks) {
      if (this.tasks.has(task.name)) throw new InputError(`Two tasks are named "${task.name}". Rename one.`);
      this.tasks.set(task.name, task);
      this.outputs.set(task.name, [...(task.outputs ?? []), ...(task.byproducts ?? [])].map(parsePattern));
    }
    this.outputIndex = new PatternIndex(this.outputs);
    for (const task of tasks) this.checkOutputs(task.name);
    this.order = orderTasks(new Map(tasks.map((task) => [task.name, this.toDeclaration(task)])));
  }

  getTask(name: string): Task {
    return this.tasks.get(name) as Task;
  }

  getOutputs(name: string): readonly Pattern[] {
    return this.outputs.get(name) ?? [];
  }

  /** Returns whether the store keeps the contents of the task's outputs. */
  isRestorable(name: string): boolean {
    const { trace, cache } = this.getTask(name);
    return trace !== 'verifying' && cache !== false;
  }

  mayShareOutputs(one: string, other: string): boolean {
    return this.getTask(one).sharesOutputs === true && this.getTask(other).sharesOutputs === true;
  }

  declaresInput(name: string, path: string): boolean {
    return (this.getTask(name).requires ?? []).some((key) =>
      isOfKind(key, 'files') ? matchesPatterns(parseKeyPatterns(key), path) : key === `file:${path}`,
    );
  }

  declaresByproduct(name: string, path: string): boolean {
    return matchesPatterns((this.getTask(name).byproducts ?? []).map(parsePattern), path);
  }

  declaresOutput(name: string, path: string): boolean {
    return matchesPatterns(this.getOutputs(name), path);
  }

  /** Lists a task's declared requirements, and the tasks in `mayNeed` that close no cycle. */
  listRequirements(name: string): Requirement[] {
    const named = this.listPrerequisites(name).filter(({ key }) => key === undefined);
    return [...new Set([...(this.getTask(name).requires ?? []), ...named.map(({ to }) => keys.task(to))])];
  }

  listPrerequisites(name: string): readonly Prerequisite[] {
    return this.order.get(name) ?? [];
  }

  /** Finds the tasks that provide what a running task requires. Unknown tasks are left out. */
  findProviders(name: string, requirements: readonly Requirement[]): Prerequisite[] {
    const named = listNamesOfKind(requirements, 'task').filter((to) => this.tasks.has(to));
    return [
      ...named.map((to) => ({ to })),
      ...findProviders(this.toInputPatterns(requirements), name, this.outputIndex),
    ];
  }

  findTasksWithOverlappingOutputs(name: string): ReadonlySet<string> {
    return getOrCreate(this.overlapping, name, () => {
      const near = this.getOutputs(name).flatMap((own) =>
        this.outputIndex
          .findNearbyPatterns(own.base)
          .filter(([owner, other]) => owner !== name && !own.negated && mayOverlap(own, other)),
      );
      return new Set(near.map(([owner]) => owner));
    });
  }

  checkNames(names: readonly string[]): void {
    const unknown = names.find((name) => !this.tasks.has(name));
    if (unknown !== undefined)
      throw new InputError(`There is no task "${unknown}". ${this.suggestTask(unknown)}`);
  }

  /** Throws when a target or one of its dependencies is unknown or on a cycle. */
  validateTargets(targets: readonly string[]): void {
    this.checkNames(targets);
    const graph = buildGraph(
      new Map([...this.order].map(([name, list]) => [name, list.map(({ to }) => to)])),
    );
    const needed = findReachable(graph.next, idsOf(graph, targets));
    for (const name of namesOf(graph, [...needed])) {
      const missing = this.listPrerequisites(name).find(({ to }) => !this.tasks.has(to));
      if (missing) throw this.createUnknownTaskError(name, missing.to);
    }
    const start = findCycles(graph.next).find(([first]) => needed.has(first as number))?.[0];
    if (start === undefined) return;
    const loop = namesOf(graph, findShortestPath(graph.next, start, start) as number[]);
    const links = loop
      .slice(1)
      .map((next, index) => this.listPrerequisites(loop[index] as string).find(({ to }) => to === next));
    throw new InputError(describeTaskCycle(links as Prerequisite[]), this.getTask(loop[0] as string).place);
  }

  createUnknownTaskError(name: string, needed: string): InputError {
    return new InputError(
      `"${name}" needs "${needed}", which is not a task. ${this.suggestTask(needed)}`.trim(),
      this.getTask(name).place,
    );
  }

  private suggestTask(name: string): string {
    return suggest(name, [...this.tasks.keys()]);
  }

  private toDeclaration({ name, requires = [], mayNeed }: Task): Declaration {
    const needs = listNamesOfKind(requires, 'task');
    return { needs, mayNeed, inputs: this.toInputPatterns(requires), outputs: this.getOutputs(name) };
  }

  private toInputPatterns(requirements: readonly Requirement[]): Pattern[] {
    const globLists = requirements
      .filter((requirement) => isOfKind(requirement, 'files'))
      .map(parseKeyPatterns);
    const generated = requirements
      .filter((requirement) => isOfKind(requirement, 'file'))
      .map(keyName)
      .filter((path) => this.outputIndex.findMatchingOwners(path).length > 0);
    // An exclusion in one list of globs must not hide a file that another list takes.
    const isTakenElsewhere = (exclusion: Pattern): boolean =>
      globLists.some(
        (list) =>
          !list.some((other) => other.negated && showPattern(other) === showPattern(exclusion)) &&
          list.some((other) => !other.negated && mayOverlap(other, exclusion)),
      );
    const globs = globLists.flat().filter((glob) => !glob.negated || !isTakenElsewhere(glob));
    return [...globs, ...generated.map((base) => ({ base, rest: '', negated: false }))];
  }

  private checkOutputs(name: string): void {
    for (const pattern of this.getOutputs(name).filter(({ negated }) => !negated)) {
      const shown = showPattern(pattern);
      const isAllowed = pattern.base === '' ? pattern.rest !== '' : mayBeOutput(pattern.base);
      if (!isAllowed) {
        throw new InputError(
          `"${name}" cannot have the output ${shown}. Outputs must be inside the project, and outside .git and .buildplan.`,
          this.getTask(name).place,
        );
      }
      const naming = pattern.rest === '' ? this.outputIndex.findExactOwners(pattern.base) : [];
      const other = naming.find((owner) => owner !== name && !this.mayShareOutputs(name, owner));
      if (other !== undefined)
        throw new InputError(describeTwoProviders(name, other, shown), this.getTask(name).place);
    }
  }
}
