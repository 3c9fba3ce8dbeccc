// Finds the apps whose headers, behaviours and transforms an app is compiled with. rebar3 recompiles an app when one
// of these changes, whether or not the app lists the other as a dependency.
import { addTo, getOrCreate } from '../../../common/collections.js';
import {
  baseName,
  childPath,
  foldersUpFrom,
  joinPath,
  leavesRoot,
  parentFolder,
} from '../../../common/paths.js';
import { listFiles, listSources } from '../project/inputs.js';
import type { Project, ProjectApp } from '../project/project.js';
import type { Reference } from '../project/reference.js';
import { decodeErlang } from '../terms/parse.js';
import { type CompileDependency, scanAttributes } from './attributes.js';

export interface SourceLink extends Reference {
  /** Only the app's tests have this link. */
  readonly isTestOnly: boolean;
}

// The parser and lexer generators copy attributes from .yrl and .xrl files into the modules that they write.
const MODULE_FILE = /\.[exy]rl$/;
const SOURCE_FILE = /\.[ehxy]rl$/;

export class SourceLinker {
  private readonly appsByFolder = new Map<string, ProjectApp>();
  /** For each module name, the apps that define it. */
  private readonly appsByModule = new Map<string, ProjectApp[]>();
  /** The same for the modules in `test` folders, which only tests can use. */
  private readonly appsByTestModule = new Map<string, ProjectApp[]>();
  private readonly ownersByFile = new Map<string, ProjectApp | undefined>();
  private readonly namesByFolder = new Map<string, ReadonlySet<string>>();

  constructor(private readonly project: Project) {
    for (const app of project.apps.values()) {
      this.appsByFolder.set(project.snapshot.realPath(app.folder) ?? app.folder, app);
      indexModules(this.appsByModule, app, listSources(project, app));
      indexModules(this.appsByTestModule, app, this.listTests(app));
    }
  }

  findLinks(app: ProjectApp): SourceLink[] {
    if (this.project.apps.size === 1) return [];
    const transforms = [...this.project.config.listTransforms(), ...app.config.listTransforms()].flatMap(
      (transform) =>
        this.findModuleOwners(app, transform.to, false).map((owner) => ({
          ...transform,
          to: owner.name,
          isTestOnly: false,
        })),
    );
    return [
      ...this.findLinksInFiles(app, listSources(this.project, app), false),
      ...transforms,
      ...this.findLinksInFiles(app, this.listTests(app), true),
    ];
  }

  private listTests(app: ProjectApp): readonly string[] {
    return listFiles(this.project.snapshot, childPath(app.folder, 'test'));
  }

  /** Returns the first link to each other app. */
  private findLinksInFiles(app: ProjectApp, paths: readonly string[], isTestOnly: boolean): SourceLink[] {
    const links = new Map<string, SourceLink>();
    const includeFolders = this.listIncludeFolders(app);
    const files = new Set(paths.filter((path) => SOURCE_FILE.test(path)));
    // The files of one folder mostly name the same few headers and modules, and a second look finds nothing new.
    const seenByFolder = new Map<string, Set<string>>();
    for (const path of files) {
      const seen = getOrCreate(seenByFolder, parentFolder(path), () => new Set<string>());
      for (const { kind, name, line } of this.scanFile(path)) {
        if (seen.has(`${kind} ${name}`)) continue;
        seen.add(`${kind} ${name}`);
        const owners = kind === 'module' ? this.findModuleOwners(app, name, isTestOnly) : [];
        const header = kind === 'header' ? this.resolveHeader(name, path, includeFolders) : undefined;
        if (header !== undefined) {
          const owner = this.findFileOwner(header);
          // A header of no other app, such as one in the root's `include`, may include another app's header in turn.
          if (owner === undefined || owner === app) files.add(header);
          else owners.push(owner);
        }
        for (const { name: to } of owners) {
          if (!links.has(to)) links.set(to, { to, path, line, isTestOnly });
        }
      }
    }
    return [...links.values()];
  }

  private scanFile(path: string): CompileDependency[] {
    const { snapshot } = this.project;
    return snapshot.once('erlang attributes', path, () => {
      const bytes = snapshot.borrowBytes(path);
      return bytes ? scanAttributes(decodeErlang(bytes)) : [];
    });
  }

  /** A relative `{i, Folder}` option is looked up from the app's folder, and from the root, where rebar3 runs. */
  private listIncludeFolders(app: ProjectApp): string[] {
    const { snapshot, config, root } = this.project;
    const written = [
      '.',
      ...[config, app.config].flatMap((each) => [...each.listOtherFolders(), ...each.listSourceFolders()]),
    ];
    const folders = [app.folder, root].flatMap((base) =>
      written.map((folder) => snapshot.locate(base, folder)),
    );
    return [...new Set(folders)].filter((folder) => !leavesRoot(folder) && snapshot.isFolder(folder));
  }

  /** As in the preprocessor, the include folders come first. Only then is the first segment taken for an app's name. */
  private resolveHeader(
    written: string,
    includer: string,
    includeFolders: readonly string[],
  ): string | undefined {
    const { snapshot, apps } = this.project;
    const slash = written.indexOf('/');
    const firstSegment = slash === -1 ? written : written.slice(0, slash);
    const isRelative = /^\.{0,2}$/.test(firstSegment);
    for (const folder of [parentFolder(includer), ...includeFolders]) {
      // One listing of each folder saves asking the disk for every header in every include folder.
      if (!isRelative && !this.listNames(folder).has(firstSegment)) continue;
      const path = joinPath(folder, written);
      if (!leavesRoot(path) && snapshot.isFile(path)) return snapshot.realPath(path);
    }
    // The named app's header need not exist, because its build may generate it.
    const namedApp = apps.get(firstSegment);
    const header = namedApp && joinPath(namedApp.folder, written.slice(firstSegment.length + 1));
    return header && (snapshot.realPath(header) ?? header);
  }

  private listNames(folder: string): ReadonlySet<string> {
    const { snapshot } = this.project;
    return getOrCreate(this.namesByFolder, folder, () => {
      const real = snapshot.realPath(folder);
      return new Set(real === undefined ? [] : snapshot.source.namesIn(real));
    });
  }

  private findFileOwner(path: string): ProjectApp | undefined {
    return getOrCreate(this.ownersByFile, path, () => {
      const folder = foldersUpFrom(path).find((above) => this.appsByFolder.has(above));
      return folder === undefined ? undefined : this.appsByFolder.get(folder);
    });
  }

  /** An app's own module hides those of the same name in other apps. */
  private findModuleOwners(user: ProjectApp, module: string, isInTest: boolean): ProjectApp[] {
    const testOwners = isInTest ? this.appsByTestModule.get(module) : undefined;
    const owners = [...(this.appsByModule.get(module) ?? []), ...(testOwners ?? [])];
    return owners.includes(user) ? [] : owners;
  }
}

function indexModules(index: Map<string, ProjectApp[]>, app: ProjectApp, paths: readonly string[]): void {
  for (const path of paths) {
    if (MODULE_FILE.test(path)) addTo(index, baseName(path).replace(MODULE_FILE, ''), app);
  }
}
