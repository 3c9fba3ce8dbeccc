import { PatternIndex, parsePattern } from '../../common/globs/patterns.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { GitStatus } from '../engine/task.js';
import { isOfKind, parseKeyPatterns } from '../store/keys.js';
import type { ConfiguredTask } from './configured.js';
import { createGitStatus } from './git-status.js';
import { ValueCollector } from './values.js';

/** What the definition of one task must know about all the others. Paths are relative to the build's root. */
export class DefinitionContext {
  readonly gitStatus: (path: string) => GitStatus;
  /** The outputs and byproducts of every task, by the task's name. */
  readonly outputs: PatternIndex;
  readonly values = new ValueCollector();
  private readonly declaredNames: ReadonlySet<string>;
  private readonly generatorInputs: PatternIndex;

  constructor(
    readonly planning: PlanningContext,
    declaredTasks: readonly ConfiguredTask[],
    unitTasks: readonly ConfiguredTask[],
  ) {
    this.gitStatus = createGitStatus(planning);
    this.outputs = indexOutputs([...declaredTasks, ...unitTasks]);
    this.declaredNames = new Set(declaredTasks.map(({ name }) => name));
    this.generatorInputs = indexInputGlobs(declaredTasks.filter((task) => task.outputs?.length));
  }

  isDeclaredTask(name: string): boolean {
    return this.declaredNames.has(name);
  }

  isOutput(path: string): boolean {
    return this.outputs.findMatchingOwners(path).length > 0;
  }

  /** A file that a task writes is a source only if git tracks it. */
  isSource(path: string): boolean {
    return !this.isOutput(path) || this.gitStatus(path) === 'tracked';
  }

  /** Returns true when a declared task makes an output from this file. */
  isGeneratorInput(path: string): boolean {
    return this.generatorInputs.findMatchingOwners(path).length > 0;
  }
}

/** Indexes the globs that each task reads. */
export function indexInputGlobs(tasks: readonly ConfiguredTask[]): PatternIndex {
  const patternsByTask = tasks.map(({ name, requires = [] }) => {
    return [name, requires.filter((key) => isOfKind(key, 'files')).flatMap(parseKeyPatterns)] as const;
  });
  return new PatternIndex(new Map(patternsByTask));
}

function indexOutputs(tasks: readonly ConfiguredTask[]): PatternIndex {
  const patternsByTask = tasks.map(({ name, outputs = [], byproducts = [] }) => {
    return [name, [...outputs, ...byproducts].map(parsePattern)] as const;
  });
  return new PatternIndex(new Map(patternsByTask));
}
