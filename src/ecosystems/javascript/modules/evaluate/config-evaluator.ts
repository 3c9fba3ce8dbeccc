// This module imports Babel, which takes about 60 ms to load. Load it with `await import()`, and only when needed.
import { parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { parseProgram } from '../../parser/babel.js';
import { isSource, isTypeScript } from '../file-kinds.js';
import { followRelative, isRelative } from '../packages/specifiers.js';
import type { FileLookup } from '../resolve/files.js';
import { toAbsolutePath } from './absolute-paths.js';
import { createExternalModule, createGlobals, createObject, toFileUrl } from './builtins.js';
import { Scope } from './scope.js';
import { StatementEvaluator } from './statements.js';
import { Budget, BudgetError, callIfFunction, getProperty, type Value } from './values.js';

/** A config may import helpers from the repository. These limits keep it from pulling in a whole application. */
const MAX_FILES = 20;
const MAX_FILE_LENGTH = 200_000;

export interface ConfigLocation {
  readonly path: string;
  /** The tool is assumed to be started in this folder. */
  readonly workingDirectory: string;
}

/**
 * Evaluates a config and passes what it exports to `read`, which may call the config's functions.
 * Returns `undefined` if the config takes too much work.
 */
export function evaluateConfig<Result>(
  snapshot: Snapshot,
  files: FileLookup,
  { path, workingDirectory }: ConfigLocation,
  read: (config: Value) => Result,
): Result | undefined {
  try {
    const exports = new ModuleLoader(snapshot, files, toAbsolutePath(workingDirectory)).load(path);
    return read(callIfFunction(getProperty(exports, 'default') ?? exports));
  } catch (error) {
    if (error instanceof BudgetError || error instanceof RangeError) return undefined;
    throw error;
  }
}

class ModuleLoader {
  private readonly budget = new Budget();
  private readonly exportsByPath = new Map<string, Value>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly files: FileLookup,
    private readonly workingDirectory: string,
  ) {}

  load(path: string): Value {
    if (this.exportsByPath.has(path) || this.exportsByPath.size >= MAX_FILES)
      return this.exportsByPath.get(path);
    // A file that imports itself, directly or not, finds an unknown value.
    this.exportsByPath.set(path, undefined);
    const exports = this.execute(path);
    this.exportsByPath.set(path, exports);
    return exports;
  }

  private execute(path: string): Value {
    const body = this.snapshot.once('js config syntax', path, () => {
      const text = this.snapshot.read(path);
      if (text === undefined || text.length > MAX_FILE_LENGTH) return undefined;
      // JSON with comments, as in .babelrc, is a JavaScript expression.
      const code = isSource(path) ? text : `module.exports = ${text}`;
      return parseProgram(code, { typescript: isTypeScript(path), jsx: false });
    });
    if (body === undefined) return undefined;
    const module = createObject({ exports: new Map() });
    const scope = new Scope(this.createModuleScope(path, module));
    const loadImport = (specifier: string): Value => this.loadImport(path, specifier);
    const exports = new StatementEvaluator(this.budget).executeModule(body, scope, loadImport);
    return exports.size > 0 ? exports : module.get('exports');
  }

  private loadImport(importer: string, specifier: string): Value {
    if (!isRelative(specifier)) return createExternalModule(specifier, this.workingDirectory);
    const path = this.files.find(followRelative(parentFolder(importer), specifier), false, ['']);
    return path === undefined ? undefined : this.load(path);
  }

  private createModuleScope(path: string, module: Value): Scope {
    const filename = toAbsolutePath(path);
    const dirname = toAbsolutePath(parentFolder(path));
    const locate = ([specifier]: readonly Value[]): Value =>
      typeof specifier === 'string' && isRelative(specifier)
        ? toAbsolutePath(followRelative(parentFolder(path), specifier))
        : specifier;
    const variables = createObject({
      module,
      exports: getProperty(module, 'exports'),
      __dirname: dirname,
      __filename: filename,
      'import.meta': createObject({ dirname, filename, url: toFileUrl(filename) }),
      require: ([specifier]) =>
        typeof specifier === 'string' ? this.loadImport(path, specifier) : undefined,
      'require.resolve': locate,
    });
    const scope = new Scope();
    for (const [name, value] of createGlobals(this.workingDirectory, this.budget)) scope.declare(name, value);
    for (const [name, value] of variables) scope.declare(name, value);
    return scope;
  }
}
