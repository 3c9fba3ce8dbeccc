import type { TaskRequest, TaskRules } from '../../../../model/task-rules.js';
import type { ProjectContext } from '../../../shared/ecosystem.js';
import { readPackages } from '../packages.js';
import { readScriptRules } from './script-rules.js';
import { Scripts } from './scripts.js';
import { readTurboFile } from './turbo-files.js';
import { TurboRules } from './turbo-rules.js';

/** Reads the tasks from turbo.json, or else from the packages' scripts. */
export async function readTaskRules(context: ProjectContext, request: TaskRequest): Promise<TaskRules> {
  const { snapshot, folder } = context;
  const packages = await readPackages(context);
  const turboFile = readTurboFile(snapshot, folder);
  return turboFile
    ? new TurboRules(snapshot, packages, turboFile)
    : readScriptRules(snapshot, packages, request);
}

export async function readScripts(
  context: ProjectContext,
): Promise<(unit: string, script: string) => string | undefined> {
  const scripts = new Scripts(await readPackages(context));
  return (unit, script) => scripts.findCommand(unit, script);
}
