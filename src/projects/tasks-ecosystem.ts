import type { Config } from '../config/schema.js';
import { TASKS_ECOSYSTEM } from '../config/settings.js';
import type { Ecosystem } from '../ecosystems/shared/ecosystem.js';

/** Presents the `tasks` of buildplan.yml as a project, so that they are planned and compared like any other. */
export function createTasksEcosystem(config: Config): Ecosystem {
  return {
    name: TASKS_ECOSYSTEM,
    looksFor: '"tasks" in buildplan.yml',
    words: { unit: 'task', edge: 'dependency', edges: 'dependencies' },
    grain: 'package',
    cycleSeverity: 'error',
    isDeclared: true,
    detect: ({ scope }) => (Object.keys(config.tasks ?? {}).length > 0 ? [scope] : []),
    read: async (context) => (await import('./declared-graph.js')).readDeclaredGraph(config, context),
  };
}
