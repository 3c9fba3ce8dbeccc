// The `workspaces` ecosystem reads imports and tsconfigs through this file, to find what each package reads.

import { parentFolder } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { ImportResolver } from './import-resolver.js';
import { stripBundlerSyntax } from './packages/specifiers.js';
import { withResolutionContext } from './resolution-context.js';

export interface WrittenImport {
  readonly specifier: string;
  readonly isRequire: boolean;
}

export interface ResolvedImport {
  /** The specifier without a bundler's loaders and query. */
  readonly specifier: string;
  /** The listed file that it leads to. For an import of build output, this is the source of that output. */
  readonly target: string | undefined;
  /** Whether an alias, such as the `paths` of a tsconfig, matches the specifier. */
  readonly isAliased: boolean;
}

export interface TsconfigInputs {
  /** The config and every file that it may extend. They need not exist. */
  readonly chain: readonly string[];
  readonly references: readonly string[];
  /** The files, folders and globs that the compiler loads without an import. */
  readonly included: readonly string[];
}

export interface ImportReader {
  resolveImports(path: string, written: readonly WrittenImport[]): Promise<ResolvedImport[]>;
  readTsconfig(path: string): TsconfigInputs;
  /** Returns the tsconfig files whose options apply to this source file. */
  findTsconfigChain(path: string): readonly string[];
  /** Returns the folder of the repository's package that this file would get by this name. */
  findPackageFolder(path: string, name: string): string | undefined;
  /** Returns true for build output and vendored bundles. */
  isGenerated(path: string): boolean;
}

export function openImportReader(context: ProjectContext): Promise<ImportReader> {
  return withResolutionContext(context, async (resolution): Promise<ImportReader> => {
    const imports = new ImportResolver(context, resolution);
    return {
      async resolveImports(path, written) {
        const importer = imports.describeImporter(path);
        return imports.withAliases(() =>
          written.map((found) => {
            const specifier = stripBundlerSyntax(found.specifier);
            const resolved = imports.resolve(importer, found.specifier, found.isRequire);
            const target = resolved.kind === 'file' ? resolved.path : undefined;
            return { specifier, target, isAliased: imports.isAliased(importer, specifier) };
          }),
        );
      },
      readTsconfig(path) {
        const config = resolution.configs.loader.load(path);
        const included = ['files', 'include', 'typeRoots'].flatMap((key) => config.getPaths(key) ?? []);
        return { chain: config.chain, references: config.references, included };
      },
      findTsconfigChain: (path) => resolution.configs.listDecidingFiles(path),
      findPackageFolder: (path, name) => resolution.packages.find(parentFolder(path), name)?.folder,
      isGenerated: (path) => resolution.isGenerated(path),
    };
  });
}
