// This is the only part of the fixer that touches the planner's resolver and scanner.
import { getOrCreate } from '../../../common/collections.js';
import { parentFolder } from '../../../common/paths.js';
import type { Unit } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { ModuleGraph } from '../modules/graph.js';
import { scan } from '../modules/scan.js';
import type { Manifest } from '../npm/manifest.js';
import type { Import } from '../parser/facts.js';
import { ModuleSyntax } from './syntax.js';

interface ImportWithNames extends Import {
  readonly used: readonly string[];
  readonly forwarded: readonly string[];
}

export class Project {
  readonly units: ReadonlyMap<string, Unit>;
  readonly unitsByPath: ReadonlyMap<string, Unit>;
  private readonly imports = new Map<string, readonly ImportWithNames[]>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly graph: ModuleGraph,
  ) {
    this.units = new Map(graph.units.map((unit) => [unit.name, unit]));
    this.unitsByPath = new Map(graph.units.map((unit) => [unit.path, unit]));
  }

  parse(path: string): ModuleSyntax {
    return this.snapshot.once(
      'module syntax',
      path,
      () => new ModuleSyntax(path, this.snapshot.read(path) ?? ''),
    );
  }

  resolve(importer: string, specifier: string): string | undefined {
    return this.graph.imports.resolveFile(importer, specifier, false);
  }

  /** Lists a file's imports, with the names that it uses as values even if the compiler keeps every import. */
  scanImports(path: string): readonly ImportWithNames[] {
    return getOrCreate(this.imports, path, () => {
      const compiler = { ...this.graph.resolution.settingsFor(path).compiler, erases: 'unused' } as const;
      const kind = `used imports ${JSON.stringify(compiler)}`;
      return this.snapshot.once(kind, path, () => {
        const { imports, names } = scan(path, this.snapshot.read(path) ?? '', compiler);
        return imports.map((found) => ({
          ...found,
          used: names.listUsed(found),
          forwarded: names.listForwarded(found),
        }));
      });
    });
  }

  /** Tells whether the compiler keeps an import whose names are used only as types. */
  keepsUnusedImports(path: string): boolean {
    return this.graph.resolution.settingsFor(path).compiler.erases === 'none';
  }

  /** A package.json without a name only sets the module format of a folder, so it does not start a package. */
  findPackage(path: string): Manifest | undefined {
    const manifests = this.graph.resolution.packages.listEnclosingManifests(parentFolder(path));
    return manifests.find(({ fields }) => fields.name !== undefined) ?? manifests.at(-1);
  }
}
