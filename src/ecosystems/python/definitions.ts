// Follows re-exports to the module that defines a name.
import { isStub } from './file-kinds.js';
import { listBindingActions, listBoundNames } from './load-order/actions.js';
import { readFileActions } from './load-order/file-actions.js';
import type { PythonProject, ScannedFile } from './project.js';

export interface Definition {
  readonly file: ScannedFile;
  /** The name there. A re-export with `as` may have changed it. */
  readonly name: string;
  readonly line: number;
}

/**
 * Returns where a module's name comes from: the last planned file on the way that binds it. Returns `undefined`
 * unless exactly one statement of `file` binds the name, whatever the conditions at run time.
 */
export function findDefinition(
  project: PythonProject,
  file: ScannedFile,
  name: string,
  visited: ReadonlySet<ScannedFile> = new Set(),
): Definition | undefined {
  if (visited.has(file) || isStub(file.path)) return undefined;
  const { actions, globalNames } = readFileActions(project.context.snapshot, file.path);
  const candidates = listBindingActions(actions).flatMap((action) => {
    const bound = listBoundNames(action);
    const here = { file, name, line: action.line };
    if (!bound.includes(name) && !bound.includes('*')) return [];
    if (action.kind === 'bind' || !action.clause.names) return [{ action, definition: here }];

    const { status, modules } = project.resolver.resolve(file, action.clause);
    const source = status === 'found' ? project.filesByPath.get(modules.at(-1)?.file ?? '') : undefined;
    const original = action.clause.names[bound.indexOf(name)]?.name;
    if (original === undefined && !(source && isExported(project, source, name))) return [];
    const definition =
      source && findDefinition(project, source, original ?? name, new Set([...visited, file]));
    if (definition) return [{ action, definition }];
    return original === undefined ? [] : [{ action, definition: here }];
  });
  const [only] = candidates;
  const isCertain =
    only && candidates.length === 1 && actions.includes(only.action) && !globalNames.has(name);
  return isCertain ? only.definition : undefined;
}

/** Whether a star import is certain to take the name, if the file has it. */
function isExported({ context }: PythonProject, file: ScannedFile, name: string): boolean {
  const { exportedNames } = readFileActions(context.snapshot, file.path);
  if (exportedNames === undefined) return !name.startsWith('_');
  return exportedNames !== 'computed' && exportedNames.includes(name);
}
