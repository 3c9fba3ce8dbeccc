import { addTo } from '../../../common/collections.js';
import { childPath, isInside, relativePath } from '../../../common/paths.js';
import type { Problem } from '../../../model/graph.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { IgnoreRules } from '../../shared/ignore-rules.js';
import type { Manifest } from '../manifest/manifest.js';
import { type ElmModule, isModuleName, isNamePart, readModule } from './module.js';

/** A project's source directories and the modules in them. */
export class Sources {
  readonly folders: string[] = [];
  /** For each module name, its files in the order of the source directories. */
  readonly files: Map<string, string[]> = new Map();
  readonly problems: Problem[] = [];
  /** These directories do not exist. They are often generated, so a module that is not found may belong there. */
  readonly missingFolders: string[] = [];

  constructor(
    manifest: Manifest,
    private readonly context: ProjectContext,
  ) {
    const { snapshot } = context;
    const ignoreRules = new IgnoreRules(snapshot);
    const seen = new Set<string>();
    for (const [index, written] of manifest.sourceDirectories.entries()) {
      const folder = snapshot.locate(context.folder, written);
      const report = (severity: Problem['severity'], code: string, detail: string): void => {
        const line = manifest.lineOf(['source-directories', index]);
        this.problems.push({
          severity,
          code,
          message: `The source directory "${written}" ${detail}`,
          path: manifest.path,
          line,
        });
      };
      const real = snapshot.realPath(folder) ?? folder;
      if (seen.has(real)) {
        report('error', 'duplicate-source-directory', 'is listed twice. Remove one.');
        continue;
      }
      seen.add(real);
      this.folders.push(folder);
      if (!snapshot.isFolder(folder)) {
        this.missingFolders.push(written);
        // A fresh clone always lacks a submodule's files and those that git ignores, so that is no mistake.
        const isInAbsentSubmodule = snapshot.submodules.some(
          (submodule) => isInside(submodule, folder) && snapshot.namesIn(submodule).length === 0,
        );
        if (!isInAbsentSubmodule && !ignoreRules.ignoresFile(childPath(folder, 'Module.elm'))) {
          report(
            'warning',
            'missing-source-directory',
            'is missing. If it is generated, generate it before planning.',
          );
        }
      }
      for (const path of snapshot.walk(folder, isNamePart)) {
        const name = toModuleName(folder, path);
        if (name !== undefined) addTo(this.files, name, path);
      }
    }
  }

  /** Returns `undefined` when the file cannot be read, which the snapshot reports. */
  read(path: string): ElmModule | undefined {
    const { snapshot } = this.context;
    return snapshot.once('elm', path, () => {
      const text = snapshot.read(path);
      return text === undefined ? undefined : readModule(text);
    });
  }

  findSourceFolders(path: string): string[] {
    return this.folders.filter((folder) => isInside(folder, path));
  }

  /** Returns the path as messages show it, relative to elm.json. */
  show(path: string): string {
    return relativePath(this.context.folder, path) || '.';
  }
}

export function toModuleName(folder: string, path: string): string | undefined {
  const stem = relativePath(folder, path).slice(0, -'.elm'.length);
  if (!path.endsWith('.elm') || stem.includes('.')) return undefined;
  const name = stem.replaceAll('/', '.');
  return isModuleName(name) ? name : undefined;
}
