// Finds the files that a task writes outside its declared outputs, by listing its folder before and after the run.
import { type Dirent, fstatSync, lstatSync } from 'node:fs';
import { getOrCreate, groupBy } from '../../../common/collections.js';
import { matchesPattern } from '../../../common/globs/patterns.js';
import { childPath, isInside, parentFolder, relativePath } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { STORE_FOLDER } from '../../store/safe-paths.js';
import type { BuildContext } from '../build-context.js';
import {
  isCacheFolderName,
  isTypeScriptBuildInfo,
  looksLikeCache,
  looksLikeLogOrEditorFile,
} from '../file-kinds.js';
import type { Task } from '../task.js';

const SKIPPED_FOLDERS = new Set(['.git', STORE_FOLDER, '.venv', 'venv', '.idea', '.vscode']);
// Cargo and other tools put this file into a folder that only saves them work.
const CACHE_MARKER = 'CACHEDIR.TAG';
const MAX_ENTRIES = 50_000;
const MAX_ENTRIES_OUTSIDE_FOLDER = 10_000;
// A template for modules makes thousands of tasks that run one command in one folder. A few show what it writes.
const MAX_SCANNED_TASKS_PER_TEMPLATE = 8;
// This stands in for the stamp of a source, because people edit sources while a build runs.
const NOT_WATCHED = '';

export interface FolderScan {
  /** Maps each file that is no task's output to its modification stamp. */
  readonly stamps: ReadonlyMap<string, string>;
  /** TypeScript's build info files, including those among the task's own outputs. */
  readonly buildInfo: readonly string[];
  /** When the scan stopped at its limit, the folders that it did list. */
  readonly partialFolders: ReadonlySet<string> | undefined;
}

export class FolderScanner {
  private tasksByFolder: Map<string | undefined, Task[]> | undefined;
  private readonly scannedTasks = new Map<string, Set<string>>();

  constructor(private readonly context: BuildContext) {}

  scan(name: string): FolderScan {
    const { context } = this;
    const { files, graph } = context;
    const stamps = new Map<string, string>();
    const buildInfo: string[] = [];
    const writtenEarlier = new Set(context.getRecord(name).undeclared);
    const listedFolders = new Set<string>();
    const pending = new Set(this.listStartFolders(name));
    let entryCount = 0;
    for (const folder of pending) {
      if (entryCount > MAX_ENTRIES) return { stamps, buildInfo, partialFolders: listedFolders };
      listedFolders.add(folder);
      for (const entry of this.readFolder(folder)) {
        entryCount++;
        const path = childPath(folder, entry.name);
        if (entry.isDirectory()) {
          for (const inner of this.listFoldersToEnter(name, path, entry.name)) pending.add(inner);
        } else if (entry.isFile()) {
          const declaredBy = graph.outputIndex.findMatchingOwners(path);
          if (isTypeScriptBuildInfo(path) && this.mayUseBuildInfo(name, path, declaredBy))
            buildInfo.push(path);
          if (declaredBy.length > 0) continue;
          const status = context.getGitStatus(path);
          const isWatched = status === 'ignored' || (status === 'untracked' && writtenEarlier.has(path));
          stamps.set(path, isWatched ? files.readModificationStamp(path) : NOT_WATCHED);
        }
      }
    }
    return { stamps, buildInfo, partialFolders: undefined };
  }

  /**
   * Lists the undeclared files outside a task's folder that changed since `startedMs`. This finds a package that
   * builds into a folder at the root. Files directly in the root are left out, because they are rarely a package's.
   */
  findWritesOutsideFolder(name: string, startedMs: number): string[] {
    const { context } = this;
    const { folder = '' } = context.graph.getTask(name);
    if (folder === '' || this.listStartFolders(name).length === 0) return [];
    const written: string[] = [];
    const pending = [''];
    let entryCount = 0;
    for (const parent of pending) {
      if (entryCount > MAX_ENTRIES_OUTSIDE_FOLDER) break;
      const entries = this.readFolder(parent);
      if (entries.some((entry) => entry.name === CACHE_MARKER)) continue;
      for (const entry of entries) {
        entryCount++;
        const path = childPath(parent, entry.name);
        if (entry.isDirectory()) {
          if (path !== folder && !isCacheFolderName(entry.name))
            pending.push(...this.listFoldersToEnter(name, path, entry.name));
        } else if (parent !== '' && context.getGitStatus(path) === 'ignored') {
          const changedMs = lstatSync(context.files.diskPath(path), { throwIfNoEntry: false })?.ctimeMs ?? 0;
          if (changedMs >= startedMs && context.graph.outputIndex.findMatchingOwners(path).length === 0)
            written.push(path);
        }
      }
    }
    return written;
  }

  /** Returns whether the file is a tool's cache, judging by its path. */
  isCache(name: string, path: string): boolean {
    return looksLikeCache(relativePath(this.context.graph.getTask(name).folder ?? '', path));
  }

  /** Returns whether a task that works in the same folder excludes the file from its outputs with `!GLOB`. */
  isExcluded(name: string, path: string): boolean {
    const { graph } = this.context;
    return this.listTasksIn(graph.getTask(name).folder).some((task) =>
      graph.getOutputs(task.name).some((pattern) => pattern.negated && matchesPattern(pattern, path)),
    );
  }

  /** Returns whether a file that was written outside the declared outputs should have been declared. */
  isUndeclaredOutput(name: string, path: string): boolean {
    if (this.isCache(name, path) || looksLikeLogOrEditorFile(path) || this.isExcluded(name, path))
      return false;
    return !isOwnStandardStream(this.context.files.diskPath(path));
  }

  private listStartFolders(name: string): string[] {
    const { folder, place } = this.context.graph.getTask(name);
    if (folder === undefined) return [];
    const template = JSON.stringify([folder, place ?? name]);
    const scanned = getOrCreate(this.scannedTasks, template, () => new Set());
    if (scanned.size < MAX_SCANNED_TASKS_PER_TEMPLATE) scanned.add(name);
    if (!scanned.has(name)) return [];
    // Tools in a workspace often keep their caches at its root.
    return [folder, ...this.listCacheFoldersIn(''), ...this.listCacheFoldersIn('node_modules')];
  }

  private listFoldersToEnter(name: string, path: string, folderName: string): string[] {
    if (folderName === 'node_modules') return this.listCacheFoldersIn(path);
    if (SKIPPED_FOLDERS.has(folderName)) return [];
    if (this.listTasksIn(path).length === 0) return [path];
    // Another task works in this folder, perhaps right now. It is entered only if this task writes there too.
    const writesThere = this.context.graph.getOutputs(name).some(({ base, rest, negated }) => {
      const reachesSubfolders = rest.includes('/') || rest.includes('**');
      return !negated && (isInside(path, base) || (isInside(base, path) && reachesSubfolders));
    });
    return writesThere ? [path] : [];
  }

  private listCacheFoldersIn(folder: string): string[] {
    if (folder !== '' && kindOnDisk(this.context.files.diskPath(folder)) !== 'folder') return [];
    // A folder called `cache` or `tmp` may be a package, so only hidden ones count.
    return this.readFolder(folder)
      .filter((entry) => entry.isDirectory() && entry.name.startsWith('.') && isCacheFolderName(entry.name))
      .map((entry) => childPath(folder, entry.name));
  }

  private mayUseBuildInfo(name: string, path: string, declaredBy: readonly string[]): boolean {
    const { context } = this;
    if (declaredBy.length > 0) {
      return declaredBy.includes(name) && context.listVersionsWrittenByOthers(name, path).length === 0;
    }
    const isInOwnFolder = isInside(context.graph.getTask(name).folder ?? '', path);
    return isInOwnFolder || (context.getRecord(name).undeclared ?? []).includes(path);
  }

  private listTasksIn(folder: string | undefined): readonly Task[] {
    this.tasksByFolder ??= groupBy(this.context.graph.tasks.values(), (task) => task.folder);
    return this.tasksByFolder.get(folder) ?? [];
  }

  private readFolder(folder: string): Dirent[] {
    try {
      return this.context.files.readFolder(folder);
    } catch {
      // A folder that may not be read, such as a container's volume, must not fail the task.
      return [];
    }
  }
}

/** Lists the files that were created or modified between two scans. */
export function listWrittenFiles(before: FolderScan, after: FolderScan): string[] {
  const isWritten = ([path, stamp]: [string, string]): boolean => {
    if (before.stamps.has(path)) return before.stamps.get(path) !== stamp;
    return before.partialFolders?.has(parentFolder(path)) ?? true;
  };
  return [...after.stamps].filter(isWritten).map(([path]) => path);
}

/** Lists the scanned files that git ignores or that the task wrote earlier. */
export function listWatchedFiles({ stamps }: FolderScan): string[] {
  return [...stamps].filter(([, stamp]) => stamp !== NOT_WATCHED).map(([path]) => path);
}

/** Returns whether this process's own output is redirected to the file. */
function isOwnStandardStream(diskPath: string): boolean {
  try {
    const file = lstatSync(diskPath);
    return [1, 2]
      .map((descriptor) => fstatSync(descriptor))
      .some(({ dev, ino }) => dev === file.dev && ino === file.ino);
  } catch {
    return false;
  }
}
