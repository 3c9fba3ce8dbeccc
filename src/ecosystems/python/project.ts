import type { Problem } from '../../model/graph.js';
import type { ProjectContext } from '../shared/ecosystem.js';
import { FolderTree, type SourceFile } from './resolve/folders.js';
import { Resolver } from './resolve/resolver.js';
import { findSubprojects, type Subprojects } from './resolve/subprojects.js';
import { type FileImports, readFileImports } from './syntax/file-imports.js';

export interface ScannedFile extends SourceFile, FileImports {}

/** Everything that is known of a project before its imports become edges. */
export interface PythonProject {
  readonly context: ProjectContext;
  readonly tree: FolderTree;
  readonly subprojects: Subprojects;
  readonly files: readonly ScannedFile[];
  readonly filesByPath: ReadonlyMap<string, ScannedFile>;
  readonly resolver: Resolver;
}

export function readProject(context: ProjectContext, problems: Problem[]): PythonProject {
  const { snapshot, host } = context;
  const tree = new FolderTree(context);
  const subprojects = findSubprojects(context, tree, problems);
  const files = tree.sources.map(({ name, path, folder }, index): ScannedFile => {
    host.progress('Reading Python files', index, tree.sources.length);
    const { imports, hasMainGuard, error } = readFileImports(snapshot, path);
    return { name, path, folder, imports, hasMainGuard, error };
  });
  const filesByPath = new Map(files.map((file) => [file.path, file]));
  return {
    context,
    tree,
    subprojects,
    files,
    filesByPath,
    resolver: new Resolver(snapshot, tree, subprojects, files),
  };
}
