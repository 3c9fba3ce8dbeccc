// Works out which of the files among a task's outputs one run wrote, and which were there before.
import { existsSync, lstatSync, realpathSync } from 'node:fs';
import { sortedUnique } from '../../../common/order.js';
import { childPath, foldersUpFrom, fromDiskPath, parentFolder } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { hashFile, parseVersion } from '../../store/hashes.js';
import { findLinkAbove, isSafeToWrite, mayBeOutput } from '../../store/safe-paths.js';
import { ABSENT, type Output, type OutputFolder } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import type { Backup } from './backups.js';
import { listFoldersAbove, type Ownership, toOutput } from './ownership.js';

const USUAL_FOLDER_MODE = 0o755;

/** A file among the task's outputs that was there when the run began. */
interface ExistingFile {
  readonly version: string;
  readonly size: number;
  readonly writeStamp: string;
  /** There is no backup when the content is a task's own work. */
  readonly backup: Backup | undefined;
}

export interface CollectedOutputs {
  readonly outputs: readonly Output[];
  readonly folders: readonly OutputFolder[];
}

/** Watches the outputs of one run of a task. Call `prepare` before the run, and `collect` and `finish` after it. */
export class OutputCollector {
  private readonly context: BuildContext;
  private readonly existingFiles = new Map<string, ExistingFile>();
  private readonly existingFolders = new Set<string>();
  private readonly providedPaths = new Set<string>();
  private readonly adoptedPaths = new Set<string>();
  /** The backups of the files that links among the outputs lead to, by the file's path. */
  private readonly linkedFiles = new Map<string, Backup>();
  private editedFiles: readonly Backup[] = [];

  constructor(
    private readonly ownership: Ownership,
    private readonly name: string,
  ) {
    this.context = ownership.context;
  }

  /** Marks the task as not built, deletes the files that it owns, and backs up the others among its outputs. */
  prepare(): void {
    const { context, ownership, name } = this;
    const { files } = context;
    const patterns = context.graph.getOutputs(name);
    this.checkNoLinkAboveOutputs();
    ownership.backups.warnOfKilledRun(name);
    const owned = ownership.findOwnedFiles(name);
    this.editedFiles = ownership.backUp(owned.values());
    const others = files.listOutputs(patterns).filter((path) => !owned.has(path));
    context.updateRecord(name, {
      built: undefined,
      made: [...owned.values()].map(toOutput),
      before: others,
      backupFolder: ownership.backups.folder,
      formerOutputs: listFormerOutputs(context, name),
    });
    ownership.deleteFiles(name, owned.keys());
    for (const path of files.listOutputs(patterns, this.existingFolders)) this.noteExistingFile(path);
    for (const { base } of patterns) this.noteExistingFolders(base);
  }

  /** Adds an output that the task names while it runs. */
  provide(path: string): void {
    const { files, graph } = this.context;
    if (!isSafeToWrite(files.root, path)) {
      throw new Error(
        `"${this.name}" cannot provide ${path}: it is outside the project or behind a symbolic link. Write it inside the project.`,
      );
    }
    if (this.providedPaths.has(path) || graph.declaresOutput(this.name, path)) return;
    this.providedPaths.add(path);
    this.noteExistingFolders(parentFolder(path));
    if (files.readOutputVersion(path) !== ABSENT) this.noteExistingFile(path);
  }

  /** Returns the outputs of the run, and records which of them the task owns. Call this after a failure too. */
  collect(): CollectedOutputs {
    const { context, name } = this;
    const { files, graph } = context;
    const listedFolders = new Set<string>();
    const paths = sortedUnique([
      ...files.listOutputs(graph.getOutputs(name), listedFolders),
      ...this.providedPaths,
    ]);
    const outputs = paths.flatMap((path) => this.inspectFile(path) ?? []);
    const made = outputs.filter(({ isFound }) => !isFound);
    const rewritten = outputs.filter((output) => output.isFound && this.isTasksWork(output));

    const outputFolders = [...listedFolders].filter(
      (folder) => folder !== '' && graph.declaresOutput(name, folder),
    );
    const createdEarlier = new Set(context.getRecord(name).folders);
    const isCreated = (folder: string): boolean =>
      !this.existingFolders.has(folder) || createdEarlier.has(folder);
    const holders = listFoldersAbove([...made, ...outputFolders.map((path) => ({ path }))]);
    const createdFolders = sortedUnique([...holders, ...outputFolders]).filter(isCreated);
    context.updateRecord(name, {
      made,
      folders: createdFolders,
      rewritten: rewritten.length > 0 ? rewritten : undefined,
      before: undefined,
    });
    const folders = outputFolders.flatMap((folder) => this.inspectFolder(folder, isCreated(folder)) ?? []);
    return { outputs, folders };
  }

  /** Lists the files that the run changed through a link among its outputs. Call this before `finish`. */
  listWritesThroughLinks(): string[] {
    const { files } = this.context;
    return [...this.linkedFiles.values()]
      .filter(({ original, copy }) => files.readOutputVersion(original) !== files.readOutputVersion(copy))
      .map(({ original }) => original);
  }

  /** Keeps the backups of the files that the run changed or took over, and deletes the rest. */
  finish(): void {
    const { context, name } = this;
    const { backups } = this.ownership;
    backups.keepUnlessReproduced([...this.editedFiles, ...this.linkedFiles.values()]);
    for (const [path, { version, backup }] of this.existingFiles) {
      if (!backup) continue;
      const isUnchanged = context.files.readOutputVersion(path) === version;
      // A formatter or a generator of committed code is meant to change sources, so that gives no warning.
      const isSource = (): boolean =>
        context.getGitStatus(path) === 'tracked' || context.graph.declaresInput(name, path);
      if (isUnchanged && !this.adoptedPaths.has(path)) backups.discard(backup);
      else if (!isUnchanged && !isSource()) backups.announce(backup);
    }
  }

  /** Returns undefined when the path is not an output of this task. */
  private inspectFile(path: string): Output | undefined {
    const { context, name } = this;
    const { files, graph } = context;
    const version = isSafeToWrite(files.root, path) ? files.readOutputVersion(path) : ABSENT;
    if (version === ABSENT) return undefined;
    const isProvided = this.providedPaths.has(path);
    const output = { path, version, mode: files.readPermissions(path), ...(isProvided && { isProvided }) };

    // Another task's result may have been restored into a shared folder during this run.
    const stampBefore =
      this.ownership.providers.writeStamps.get(path) ?? this.existingFiles.get(path)?.writeStamp;
    if (stampBefore === undefined) return output;

    const isAnotherTasks =
      this.ownership.providers.byPath.has(path) ||
      context.listVersionsWrittenByOthers(name, path).length > 0 ||
      graph.outputIndex.findExactOwners(path).some((owner) => owner !== name);
    if (stampBefore === files.readWriteStamp(path)) {
      return isAnotherTasks ? undefined : { ...output, isFound: true, isUntouched: true };
    }
    if (
      isAnotherTasks ||
      !this.ownership.isBuildProduct(name, path) ||
      this.wasEditedInPlace(path, version)
    ) {
      return { ...output, isFound: true };
    }
    this.adoptedPaths.add(path);
    return output;
  }

  private inspectFolder(path: string, isCreated: boolean): OutputFolder | undefined {
    const { files, graph } = this.context;
    const isEmpty = files.readFolder(path).length === 0;
    const mode = files.readPermissions(path);
    if (isCreated) return isEmpty || mode !== USUAL_FOLDER_MODE ? { path, mode, isEmpty } : undefined;
    const others = [...graph.findTasksWithOverlappingOutputs(this.name)];
    if (!isEmpty || others.some((other) => this.context.getRecord(other).folders.includes(path)))
      return undefined;
    return { path, mode, isEmpty, isFound: true };
  }

  /** Returns whether the file's content needs no further backup, because a task wrote it. */
  private isTasksWork({ path, version, isUntouched }: Output): boolean {
    if (this.context.findWrittenVersion(this.name, path) === version && !this.existingFiles.get(path)?.backup)
      return true;
    return !isUntouched && this.existingFiles.get(path)?.version !== version;
  }

  /** Returns whether the task built on a file's content, instead of replacing it. */
  private wasEditedInPlace(path: string, version: string): boolean {
    const existing = this.existingFiles.get(path);
    if (!existing) return false;
    // An earlier run wrote this content and did not take the file over, and nothing new has been learned.
    if (existing.version === version) return existing.backup === undefined;
    return startsOrEndsWith(this.context.files.diskPath(path), existing);
  }

  private noteExistingFile(path: string): void {
    const { context, name } = this;
    const version = context.files.readOutputVersion(path);
    const lastWritten = context.getRecord(name).rewritten && context.findWrittenVersion(name, path);
    const isTasksWork =
      lastWritten === version || context.listVersionsWrittenByOthers(name, path).includes(version);
    const backup = isTasksWork ? undefined : this.ownership.backups.copy(path);
    const { size } = lstatSync(context.files.diskPath(path));
    this.existingFiles.set(path, { version, size, backup, writeStamp: context.files.readWriteStamp(path) });
    if ('target' in parseVersion(version)) this.backUpLinkedFile(path);
  }

  /** A command that writes to a link, such as a `.env` that leads to the root's, overwrites the file behind it. */
  private backUpLinkedFile(link: string): void {
    const { files, graph } = this.context;
    if (!existsSync(files.diskPath(link))) return;
    const target = fromDiskPath(realpathSync.native(files.root), realpathSync.native(files.diskPath(link)));
    const isWatched = this.linkedFiles.has(target) || graph.outputIndex.findMatchingOwners(target).length > 0;
    if (isWatched || !isSafeToWrite(files.root, target) || kindOnDisk(files.diskPath(target)) !== 'file')
      return;
    this.linkedFiles.set(target, this.ownership.backups.copy(target));
  }

  private noteExistingFolders(innermost: string): void {
    for (const folder of foldersUpFrom(innermost)) {
      if (kindOnDisk(this.context.files.diskPath(folder))) this.existingFolders.add(folder);
    }
  }

  private checkNoLinkAboveOutputs(): void {
    const { context, name } = this;
    const declared = context.graph.getOutputs(name).filter(({ negated }) => !negated);
    const made = context.getRecord(name).made.map(({ path }) => path);
    const paths = [
      ...declared.map(({ base, rest }) => (rest === '' ? base : childPath(base, '*'))),
      ...made.filter((path) => mayBeOutput(path) && context.graph.declaresOutput(name, path)),
    ];
    for (const path of paths) {
      const link = findLinkAbove(context.files.root, path);
      if (link === undefined) continue;
      throw new Error(
        `its outputs lie behind the symbolic link ${link}. Remove the link, or name the real folder.`,
      );
    }
  }
}

/** Lists the outputs that the task has had since its last successful run began. */
export function listFormerOutputs(context: BuildContext, name: string): string[] {
  const { built, made, formerOutputs = [] } = context.getRecord(name);
  const current = [...made, ...(built?.outputs ?? [])].map(({ path }) => path);
  return [...new Set([...formerOutputs, ...current])];
}

function startsOrEndsWith(diskPath: string, earlier: ExistingFile): boolean {
  const parsed = parseVersion(earlier.version);
  if (!('hash' in parsed) || earlier.size === 0 || kindOnDisk(diskPath) !== 'file') return false;
  const { size } = lstatSync(diskPath);
  if (size < earlier.size) return false;
  const offsets = [0, size - earlier.size];
  return offsets.some((offset) => hashFile(diskPath, offset, earlier.size) === parsed.hash);
}
