import type { Command } from './command.js';

export interface CommandEntry {
  readonly about: string;
  load(): Promise<{ readonly command: Command }>;
}

/** A command's code is loaded only when it runs, which keeps start-up short. */
export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  plan: {
    about: 'Print the build order, the parallel batches, cycles and problems',
    load: () => import('./commands/plan.js'),
  },
  diff: {
    about: 'Say what changed in the graph since a base, and apply the gates',
    load: () => import('./commands/diff.js'),
  },
  cycles: {
    about: 'List the cycles, the most harmful first, with the reads that crash',
    load: () => import('./commands/cycles.js'),
  },
  fix: { about: 'Edit imports to break cycles, where that is safe', load: () => import('./commands/fix.js') },
  matrix: {
    about: 'Split the plan into parallel jobs and ordered stages',
    load: () => import('./commands/matrix.js'),
  },
  why: {
    about: 'Show how one unit reaches another, or why it is at its level',
    load: () => import('./commands/why.js'),
  },
  graph: { about: 'Draw the graph as Mermaid, DOT or HTML', load: () => import('./commands/graph.js') },
  workflow: {
    about: 'Print a GitHub workflow that builds in stages',
    load: () => import('./commands/workflow.js'),
  },
  run: { about: 'Build the tasks that are out of date', load: () => import('./commands/run.js') },
  need: {
    about: 'From inside a task: bring files up to date and depend on them',
    load: () => import('./commands/need.js'),
  },
  prune: { about: 'Delete what the build store no longer needs', load: () => import('./commands/prune.js') },
};
