import type { Ecosystem } from '../../ecosystems/shared/ecosystem.js';

export const tasks: Ecosystem = {
  name: 'tasks',
  looksFor: '"tasks" in buildplan.yml',
  words: { unit: 'task', edge: 'dependency', edges: 'dependencies' },
  grain: 'package',
  isDeclared: true,
  detect: ({ config, scope }) => (Object.keys(config.tasks ?? {}).length > 0 ? [scope] : []),
  read: async (context) => (await import('./declared-graph.js')).readTasks(context),
};
