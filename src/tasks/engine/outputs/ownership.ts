// Decides which files belong to a task, and deletes them. The engine deletes or overwrites no other file.
import { chmodSync, type Dirent } from 'node:fs';
import { getOrCreate } from '../../../common/collections.js';
import { sortedUnique } from '../../../common/order.js';
import { childPath, foldersUpFrom, parentFolder } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { deleteFile, deleteFolderIfEmpty } from '../../store/file-operations.js';
import { isSameVersion } from '../../store/hashes.js';
import { isSafeToWrite } from '../../store/safe-paths.js';
import { ABSENT, type Output } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { looksLikeSettings } from '../file-kinds.js';
import { type Backup, Backups } from './backups.js';
import { Providers } from './providers.js';

const FOLDER_PLACEHOLDERS = new Set(['.gitkeep', '.keep', '.gitignore']);
const OWNER_MAY_DO_ALL = 0o700;

export interface OwnedFile extends Output {
  /** The file may hold something that the task did not write. */
  readonly needsBackup: boolean;
}

export class Ownership {
  readonly backups: Backups;
  readonly providers: Providers;
  private readonly foldersWithSources = new Map<string, boolean>();

  constructor(readonly context: BuildContext) {
    this.backups = new Backups(context);
    this.providers = new Providers(context);
  }

  /** Returns the files that the engine may delete or overwrite for this task, by path. */
  findOwnedFiles(name: string): Map<string, OwnedFile> {
    const { made, folders } = this.context.getRecord(name);
    const createdFolders = new Set(folders);
    const owned = new Map(this.findLeftByKilledRun(name).map((file) => [file.path, file]));
    for (const output of made) {
      // Release 1.0 also took over files that the task had only appended to, unless it had created their folder.
      const mayHaveExisted = output.mode === undefined && !createdFolders.has(parentFolder(output.path));
      if (mayHaveExisted && !this.isBuildProduct(name, output.path)) continue;
      const file = this.checkStillOwned(name, output);
      if (file) owned.set(file.path, { ...file, needsBackup: file.needsBackup || mayHaveExisted });
    }
    return owned;
  }

  /**
   * Returns whether a file's place shows that it is a build product. Only such a file can become the task's own
   * when it existed before the task first wrote it.
   */
  isBuildProduct(name: string, path: string): boolean {
    const { graph } = this.context;
    if (this.context.getGitStatus(path) !== 'ignored' || looksLikeSettings(path)) return false;
    if (graph.declaresByproduct(name, path)) return true;
    const isMatchedByGlob =
      graph.declaresOutput(name, path) && !graph.outputIndex.findExactOwners(path).includes(name);
    return isMatchedByGlob && !this.holdsSources(parentFolder(path));
  }

  /** Copies those of the files that may hold something of the user's. Call this before they are replaced. */
  backUp(ownedFiles: Iterable<OwnedFile>): Backup[] {
    return [...ownedFiles]
      .filter(({ path, needsBackup }) => needsBackup && this.context.files.readOutputVersion(path) !== ABSENT)
      .map(({ path }) => this.backups.copy(path));
  }

  /** Deletes these files, and then those of the task's folders that are empty. */
  deleteFiles(name: string, paths: Iterable<string>): void {
    const { files, graph } = this.context;
    const folders = this.context
      .getRecord(name)
      .folders.filter(
        (folder) => isSafeToWrite(files.root, folder) && kindOnDisk(files.diskPath(folder)) === 'folder',
      );
    for (const folder of folders) {
      const mode = files.readPermissions(folder);
      if ((mode & OWNER_MAY_DO_ALL) !== OWNER_MAY_DO_ALL)
        chmodSync(files.diskPath(folder), mode | OWNER_MAY_DO_ALL);
    }
    for (const path of paths) deleteFile(files.diskPath(path));
    for (const folder of folders.toReversed()) {
      // Another task may be about to write into a folder that both use.
      const isShared = graph.outputIndex.findNearbyPatterns(folder).some(([owner]) => owner !== name);
      if (!isShared) deleteFolderIfEmpty(files.diskPath(folder));
    }
    files.invalidate();
  }

  /** Returns undefined when the file has become a source, the user's settings, or another task's output. */
  private checkStillOwned(name: string, output: Output): OwnedFile | undefined {
    const { context } = this;
    const { files, graph } = context;
    const { path } = output;
    const provider = this.providers.byPath.get(path) ?? name;
    if (provider !== name || !isSafeToWrite(files.root, path)) return undefined;

    const current = files.readOutputVersion(path);
    const isDeclared = output.isProvided || graph.declaresOutput(name, path);
    const isAsWritten =
      isSameVersion(current, output.version) ||
      context.listVersionsWrittenByOthers(name, path).includes(current);
    if (isDeclared && (isAsWritten || current === ABSENT)) return { ...output, needsBackup: false };

    const isTracked = context.getGitStatus(path) === 'tracked';
    if (isDeclared)
      return isTracked || looksLikeSettings(path) ? undefined : { ...output, needsBackup: true };
    // The task's outputs have been changed, and no longer include this file.
    const hasNewUse =
      isTracked || graph.declaresInput(name, path) || graph.outputIndex.findMatchingOwners(path).length > 0;
    return isAsWritten && !hasNewUse ? { ...output, needsBackup: false } : undefined;
  }

  /** A killed run recorded nothing, so a file that has appeared since it began may also be the user's. */
  private findLeftByKilledRun(name: string): OwnedFile[] {
    const { context } = this;
    const { files, graph } = context;
    const { before } = context.getRecord(name);
    if (!before) return [];
    const existedBefore = new Set(before);
    const isLeftOver = (path: string): boolean => {
      if (existedBefore.has(path) || context.listVersionsWrittenByOthers(name, path).length > 0) return false;
      if (context.getGitStatus(path) === 'tracked' || !isSafeToWrite(files.root, path)) return false;
      if (before.length === 0 || context.getGitStatus(path) === 'ignored') return true;
      return graph.outputIndex.findExactOwners(path).includes(name) && !graph.declaresInput(name, path);
    };
    return files
      .listOutputs(graph.getOutputs(name))
      .filter(isLeftOver)
      .map((path) => ({
        path,
        version: files.readOutputVersion(path),
        mode: files.readPermissions(path),
        needsBackup: true,
      }));
  }

  private holdsSources(folder: string): boolean {
    const isSource = (entry: Dirent): boolean =>
      !entry.isDirectory() &&
      !FOLDER_PLACEHOLDERS.has(entry.name) &&
      this.context.getGitStatus(childPath(folder, entry.name)) !== 'ignored';
    return getOrCreate(
      this.foldersWithSources,
      folder,
      () => folder === '' || this.context.files.readFolder(folder).some(isSource),
    );
  }
}

export function toOutput({ needsBackup: _, ...output }: OwnedFile): Output {
  return output;
}

/** Lists the folders that hold these paths, and all folders above those, outer ones first. */
export function listFoldersAbove(entries: readonly { path: string }[]): string[] {
  const parents = new Set(entries.map(({ path }) => parentFolder(path)));
  return sortedUnique([...parents].flatMap(foldersUpFrom)).filter((folder) => folder !== '');
}
