// Follows re-exports to the module that defines a name.
import { baseName, joinPath, parentFolder } from '../../common/paths.js';
import { isStub, PACKAGE_FILE } from './file-kinds.js';
import {
  type BindAction,
  type ImportAction,
  listBindingActions,
  listBoundNames,
} from './load-order/actions.js';
import { readFileActions } from './load-order/file-actions.js';
import type { PythonProject, ScannedFile } from './project.js';

export interface Definition {
  readonly file: ScannedFile;
  /** The name there. A re-export with `as` may have changed it. */
  readonly name: string;
  readonly line: number;
  /** That line imports a module, or a name that cannot be followed any further. */
  readonly isImport?: boolean;
}

type Lookup = Definition | 'absent' | 'uncertain';

/**
 * Returns where a module's name comes from: the last planned file on the way that binds it. Returns `undefined`
 * when the answer depends on conditions at run time, or on a module that is not planned.
 */
export function findDefinition(
  project: PythonProject,
  file: ScannedFile,
  name: string,
): Definition | undefined {
  const found = new DefinitionFinder(project).lookUp(file, name);
  return typeof found === 'string' ? undefined : found;
}

class DefinitionFinder {
  private readonly lookups = new Map<string, Lookup>();

  constructor(private readonly project: PythonProject) {}

  lookUp(file: ScannedFile, name: string): Lookup {
    const key = `${file.path}\0${name}`;
    const known = this.lookups.get(key);
    if (known) return known;
    // A name that comes back through a cycle adds no definition.
    this.lookups.set(key, 'absent');
    const found =
      isStub(file.path) || this.hasSubmodule(file, name) ? 'uncertain' : this.searchFile(file, name);
    this.lookups.set(key, found);
    return found;
  }

  /** Loading a submodule binds its name in the package, so what the name stands for depends on when it is read. */
  private hasSubmodule({ path }: ScannedFile, name: string): boolean {
    const stem = joinPath(parentFolder(path), name);
    return (
      baseName(path) === PACKAGE_FILE &&
      [`${stem}.py`, `${stem}/${PACKAGE_FILE}`].some((candidate) => this.project.filesByPath.has(candidate))
    );
  }

  private searchFile(file: ScannedFile, name: string): Lookup {
    const { actions, globalNames } = readFileActions(this.project.context.snapshot, file.path);
    if (globalNames.has(name)) return 'uncertain';
    const bindings = listBindingActions(actions).filter((action) =>
      listBoundNames(action).some((bound) => bound === name || bound === '*'),
    );
    // Overloads and branches bind a name several times, but all in this file.
    const [first] = bindings;
    if (first && bindings.every(({ kind }) => kind === 'bind')) return { file, name, line: first.line };

    let result: Lookup = 'absent';
    for (const action of bindings) {
      const found = this.followAction(file, action, name);
      if (found === 'absent') continue;
      if (found === 'external-star') {
        // It may replace an earlier binding. Without one, the name is taken to come from elsewhere.
        if (result !== 'absent') return 'uncertain';
        continue;
      }
      const isConsistent = result === 'absent' ? actions.includes(action) : isSameDefinition(found, result);
      if (!isConsistent) return 'uncertain';
      result = found;
    }
    return result;
  }

  private followAction(
    file: ScannedFile,
    action: ImportAction | BindAction,
    name: string,
  ): Lookup | 'external-star' {
    const bound = listBoundNames(action);
    const here = { file, name, line: action.line, isImport: action.kind === 'import' };
    if (action.kind === 'bind' || !action.clause.names) return here;

    const { status, modules } = this.project.resolver.resolve(file, action.clause);
    const source = status === 'found' ? this.project.filesByPath.get(modules.at(-1)?.file ?? '') : undefined;
    const original = action.clause.names[bound.indexOf(name)]?.name;
    if (original === undefined) return source ? this.followStar(source, name) : 'external-star';
    if (!source) return here;
    const wasVisited = this.lookups.get(`${source.path}\0${original}`) === 'absent';
    const found = this.lookUp(source, original);
    if (typeof found !== 'string') return found;
    return wasVisited && source !== file ? 'absent' : here;
  }

  private followStar(source: ScannedFile, name: string): Lookup {
    const { exportedNames } = readFileActions(this.project.context.snapshot, source.path);
    if (exportedNames === 'computed') return this.lookUp(source, name) === 'absent' ? 'absent' : 'uncertain';
    const isExported = exportedNames ? exportedNames.includes(name) : !name.startsWith('_');
    const found = isExported ? this.lookUp(source, name) : 'absent';
    // Without `__all__`, a star also copies what the module imported for its own use, and may stop importing.
    const isBorrowed = !exportedNames && typeof found !== 'string' && found.file === source && found.isImport;
    return isBorrowed ? 'uncertain' : found;
  }
}

function isSameDefinition(left: Lookup, right: Lookup): boolean {
  if (typeof left === 'string' || typeof right === 'string') return false;
  return left.file === right.file && left.name === right.name && left.line === right.line;
}
