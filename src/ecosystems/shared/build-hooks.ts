import type { ProjectGraph } from '../../model/graph.js';
import type { ScannedInputs } from '../../model/scanned-inputs.js';
import type { TaskRequest, TaskRules } from '../../model/task-rules.js';

declare module './ecosystem.js' {
  interface Ecosystem {
    /** Returns a function that finds what a unit reads beyond what the graph says. A plan never calls it. */
    openInputScanner?(
      context: ProjectContext,
      graph: ProjectGraph,
    ): Promise<(unit: string) => Promise<ScannedInputs>>;
    /** Reads the definitions for the `task` setting from the project's own files, such as turbo.json. */
    readTaskRules?(context: ProjectContext, request: TaskRequest): Promise<TaskRules>;
    /** Returns a function that gives the command for a script of a unit, if the unit has that script. */
    readScripts?(context: ProjectContext): Promise<(unit: string, script: string) => string | undefined>;
  }
}
