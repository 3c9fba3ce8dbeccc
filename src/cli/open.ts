import { parseSettings } from '../config/settings.js';
import { openWorkspace, type Workspace } from '../projects/planning-context.js';
import type { Invocation } from './command.js';

export function workspaceOf({ flags, host }: Invocation): Promise<Workspace> {
  return openWorkspace({ path: flags.valuesOf('path').at(-1) ?? '.', given: parseSettings(flags), host });
}
