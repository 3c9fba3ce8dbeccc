import { anchorGlob } from '../common/globs/patterns.js';
import type { Config } from './schema.js';
import { asList } from './settings.js';

/** An entry under `tasks`, with its globs as paths from the folder of the config file. */
export interface DeclaredTask {
  readonly name: string;
  readonly settings: NonNullable<Config['tasks']>[string];
  readonly needs: readonly string[];
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

export function anchorDeclaredGlob(glob: string): string {
  return anchorGlob('', glob);
}

/** Both the plan of the `tasks` project and `run` read the declared tasks through this function. */
export function readDeclaredTasks(config: Config): DeclaredTask[] {
  return Object.entries(config.tasks ?? {}).map(([name, settings]) => ({
    name,
    settings,
    needs: asList(settings.needs),
    inputs: asList(settings.inputs).map(anchorDeclaredGlob),
    outputs: asList(settings.outputs).map(anchorDeclaredGlob),
  }));
}
