// Expands the names that the user asked for, such as `build`, into tasks such as `app#build` and all that they need.

import type { Plan } from '../../../analysis/plan/plan.js';
import { InputError } from '../../../common/errors.js';
import { suggest } from '../../../common/suggest.js';
import { asList } from '../../../config/settings.js';
import { ROOT_UNIT, type TaskRule, type TaskRules } from '../../../model/task-rules.js';
import { listOrderingDependencies } from '../ordering.js';

export interface TaskNode {
  readonly unit: string;
  readonly task: string;
  readonly rule: TaskRule;
  /** The tasks of this project that run before it. */
  readonly prerequisites: TaskNode[];
  /** The declared tasks of buildplan.yml that run before it. */
  readonly declaredNeeds: string[];
}

/** Splits `UNIT#TASK`. The unit is `undefined` for a plain name. */
export function splitTaskName(name: string): { unit: string | undefined; task: string } {
  const index = name.indexOf('#');
  return index === -1
    ? { unit: undefined, task: name }
    : { unit: name.slice(0, index), task: name.slice(index + 1) };
}

/** The tasks of one project. */
export class TaskExpander {
  private readonly nodesByName = new Map<string, TaskNode>();
  private readonly positions: ReadonlyMap<string, number>;

  /** `plan` must be the whole project, since a task may need one of a unit that the entries do not reach. */
  constructor(
    private readonly plan: Plan,
    private readonly rules: TaskRules,
    private readonly declaredTasks: ReadonlySet<string>,
  ) {
    this.positions = new Map([...plan.units.keys()].map((name, index) => [name, index]));
  }

  /** Adds the task of each of `units` that has one by this name, and returns these tasks. */
  request(name: string, units: readonly string[]): TaskNode[] {
    const { unit, task } = splitTaskName(name);
    const candidates = unit === undefined ? units : [unit].filter((only) => this.hasUnit(only));
    return candidates.flatMap((candidate) => this.findNode(candidate, task) ?? []);
  }

  /** Adds all that the requested tasks need, and returns every task. Throws when one of them cannot be run. */
  expand(): TaskNode[] {
    // A map's iterator also visits what is added on the way.
    for (const node of this.nodesByName.values()) {
      if (node.rule.isPersistent && node.rule.run !== undefined) throw createPersistentError(node);
      for (const need of asList(node.rule.needs)) this.addNeed(node, need);
    }
    return [...this.nodesByName.values()];
  }

  private addNeed(node: TaskNode, need: string): void {
    if (need.startsWith('^')) {
      for (const dependency of this.listDependencies(node.unit)) this.link(node, dependency, need.slice(1));
      return;
    }
    const { unit, task } = splitTaskName(need);
    // A plain name means the unit's own task if there is one, and otherwise a declared task.
    const isOwnTask = task !== node.task && this.rules.taskNames.includes(task);
    if (unit === undefined && !isOwnTask && this.declaredTasks.has(task)) node.declaredNeeds.push(task);
    else this.link(node, unit ?? node.unit, task);
  }

  private link(node: TaskNode, unit: string, task: string): void {
    const needed = `"${node.unit}#${node.task}" needs "${unit}#${task}"`;
    if (!this.hasUnit(unit)) {
      const advice = suggest(unit, [...this.plan.units.keys()]) || 'Correct the name.';
      throw new InputError(
        `${needed}, but there is no ${this.plan.words.unit} "${unit}". ${advice}`,
        node.rule.place,
      );
    }
    const prerequisite = this.findNode(unit, task);
    if (!prerequisite) {
      const advice = `Define "${unit === ROOT_UNIT ? `${unit}#${task}` : task}" there, or correct the name.`;
      throw new InputError(
        `${needed}, which ${this.rules.source} does not define. ${advice}`,
        node.rule.place,
      );
    }
    if (prerequisite.rule.isPersistent && prerequisite.rule.run !== undefined) {
      const problem = `${needed}, which is persistent and never ends. Remove that dependency.`;
      throw new InputError(problem, node.rule.place);
    }
    if (!node.prerequisites.includes(prerequisite)) node.prerequisites.push(prerequisite);
  }

  private listDependencies(unit: string): readonly string[] {
    if (this.rules.listDependencies)
      return this.rules.listDependencies(unit).filter((name) => this.hasUnit(name));
    // A dependency that comes later in the build order closes a cycle, so it cannot be waited for.
    const position = this.positions.get(unit) as number;
    const planned = this.plan.units.get(unit);
    const dependencies = planned ? listOrderingDependencies(planned) : [];
    return dependencies.filter((name) => (this.positions.get(name) as number) < position);
  }

  private hasUnit(unit: string): boolean {
    return unit === ROOT_UNIT || this.plan.units.has(unit);
  }

  private findNode(unit: string, task: string): TaskNode | undefined {
    const name = `${unit}#${task}`;
    const known = this.nodesByName.get(name);
    const rule = known?.rule ?? this.rules.findRule(unit, task);
    if (known || !rule) return known;
    const node = { unit, task, rule, prerequisites: [], declaredNeeds: [] };
    this.nodesByName.set(name, node);
    return node;
  }
}

function createPersistentError({ unit, task, rule }: TaskNode): InputError {
  const problem = `"${unit}#${task}" is persistent, so it would never end. Start it with your package manager instead.`;
  return new InputError(problem, rule.place);
}

/** Returns the task and all that run before it. With `isFollowed`, the search stops at the tasks that it refuses. */
export function listPrerequisitesDeep(
  node: TaskNode,
  isFollowed: (other: TaskNode) => boolean = () => true,
): TaskNode[] {
  const reached = new Set([node]);
  for (const { prerequisites } of reached) {
    for (const prerequisite of prerequisites.filter(isFollowed)) reached.add(prerequisite);
  }
  return [...reached];
}
