// A package's main file often loads a polyfill such as `reflect-metadata` for everything below it. A file that comes
// back to the main file through a cycle then gets the polyfill too, but only by accident.
import { relativePath } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import { isTestFile } from '../load-order/entry-points.js';
import { isRelative } from '../modules/packages/specifiers.js';
import { listBareImports } from './loads.js';
import type { Project } from './project.js';

const MAIN_FILE = /^(?:src\/)?index\.\w+$/;
const STYLESHEET = /\.(?:css|s[ac]ss|less|styl)$/;

export class Polyfills {
  private readonly entryPoints: ReadonlySet<string>;
  /** The external packages that an entry point imports for their side effects. */
  private readonly names: ReadonlySet<string>;

  constructor(
    project: Project,
    declaredEntryPoints: readonly string[],
    private readonly hasSideEffects: (module: string) => boolean,
  ) {
    // A package that is published from its build folder has a manifest that names none of the sources.
    const isMainFile = ({ path }: Unit): boolean =>
      path.includes('index.') && MAIN_FILE.test(relativePath(project.findPackage(path)?.folder ?? '', path));
    const mainFiles = [...project.units.values()].filter(isMainFile).map(({ name }) => name);
    this.entryPoints = new Set([...declaredEntryPoints, ...mainFiles]);
    const paths = [...this.entryPoints].flatMap((name) => project.units.get(name)?.path ?? []);
    const listPackages = (path: string): string[] =>
      listBareImports(project, path)
        .map(({ specifier }) => specifier)
        .filter(
          (specifier) =>
            !isRelative(specifier) && !STYLESHEET.test(specifier) && !project.resolve(path, specifier),
        );
    this.names = new Set(paths.flatMap(listPackages));
  }

  /** An entry point or a script keeps every polyfill. A test, or a module that only declares things, need not. */
  isOptional(start: string, external: string): boolean {
    if (!this.names.has(external) || this.entryPoints.has(start)) return false;
    return isTestFile(start) || !this.hasSideEffects(start);
  }
}
