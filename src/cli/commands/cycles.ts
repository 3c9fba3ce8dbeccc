import { resolve } from 'node:path';
import { relativePath } from '../../common/paths.js';
import { findProjectCrashes } from '../../pipeline/crashes.js';
import { planAllProjects } from '../../projects/projects.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';

export const command: Command = {
  async run(invocation) {
    const planning = await openContextFromFlags(invocation);
    const projects = [];
    for (const project of await planAllProjects(planning)) {
      const { ecosystem, folder, cycles } = project.plan;
      const crashes = ((await findProjectCrashes(project)) ?? []).map((crash) => ({
        ...crash,
        path: relativePath(folder, crash.path),
      }));
      projects.push({ ecosystem, root: resolve(planning.snapshot.root, folder), cycles, crashes });
    }
    invocation.printJson({ version: 1, projects });
    return 0;
  },
};
