import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { errorMessage } from '../../../common/errors.js';
import { foldersUpFrom, isInside, parentFolder } from '../../../common/paths.js';
import { count } from '../../../common/wording.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { copyFile, deleteFile, deleteFolderIfEmpty, moveFile } from '../../store/file-operations.js';
import { findLinkAbove, isSafeToWrite, STORE_FOLDER } from '../../store/safe-paths.js';
import type { BuildContext } from '../build-context.js';
import { formatPaths } from '../error-messages.js';

const BACKUPS_FOLDER = `${STORE_FOLDER}/backups`;

/** Both paths are relative to the build's root. */
export interface Backup {
  readonly original: string;
  readonly copy: string;
}

/** Keeps copies of the user's files before one build overwrites or deletes them. No later build deletes a copy. */
export class Backups {
  private folderName: string | undefined;
  private readonly announced = new Set<string>();
  private readonly awayUntilEnd: Backup[] = [];

  constructor(private readonly context: BuildContext) {}

  /** The folder of this build's backups. It exists only while it holds one. */
  get folder(): string {
    this.folderName ??= `${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}-${randomUUID().slice(0, 4)}`;
    return `${BACKUPS_FOLDER}/${this.folderName}`;
  }

  /** Throws when the copy fails, so that the file is never left at risk. */
  copy(path: string): Backup {
    return this.save(path, copyFile);
  }

  moveAway(path: string): Backup {
    return this.save(path, moveFile);
  }

  /** Returns a file that `moveAway` took, and replaces whatever has been written in its place. */
  moveBack(backup: Backup): void {
    const { files } = this.context;
    try {
      if (!isSafeToWrite(files.root, backup.original)) throw new Error('its folder is now a symbolic link');
      mkdirSync(files.diskPath(parentFolder(backup.original)), { recursive: true });
      moveFile(files.diskPath(backup.copy), files.diskPath(backup.original));
      this.discard(backup);
    } catch {
      this.announce(backup);
    }
  }

  discard({ copy }: Backup): void {
    const { files } = this.context;
    deleteFile(files.diskPath(copy));
    for (const folder of foldersUpFrom(parentFolder(copy))) {
      if (isInside(BACKUPS_FOLDER, folder)) deleteFolderIfEmpty(files.diskPath(folder));
    }
  }

  /** Drops the backups of deleted files that have come back with the same content, and announces the others. */
  keepUnlessReproduced(backups: readonly Backup[]): void {
    const { files } = this.context;
    for (const backup of backups) {
      if (files.readOutputVersion(backup.original) === files.readOutputVersion(backup.copy))
        this.discard(backup);
      else this.announce(backup);
    }
  }

  /** Moves a file back unless a new one has been written in its place. */
  moveBackUnlessReplaced(backup: Backup): void {
    if (kindOnDisk(this.context.files.diskPath(backup.original))) this.discard(backup);
    else this.moveBack(backup);
  }

  /** Leaves a file away until `finish`, which moves it back unless it has been replaced. */
  moveBackAfterBuild(backup: Backup): void {
    this.awayUntilEnd.push(backup);
  }

  /** Adds the file to the warning that ends the build. */
  announce({ original }: Backup): void {
    this.announced.add(original);
  }

  /** Call this when no task is running any more. */
  finish(): void {
    for (const backup of this.awayUntilEnd.toReversed()) this.moveBackUnlessReplaced(backup);
    if (this.announced.size === 0) return;
    this.context.warn(
      `This build changed or deleted ${count(this.announced.size, 'file')} whose content did not come from buildplan: ` +
        `${formatPaths([...this.announced])}. The earlier contents are in ${this.folder}.`,
    );
  }

  /** A run that was killed could not say what it had backed up, so the task's next run says it. */
  warnOfKilledRun(name: string): void {
    const { backupFolder } = this.context.getRecord(name);
    if (backupFolder === undefined || !kindOnDisk(this.context.files.diskPath(backupFolder))) return;
    this.context.warn(
      `The last run of "${name}" was killed. Copies of the files that it may have changed are in ${backupFolder}.`,
    );
  }

  private save(path: string, transfer: (from: string, to: string) => void): Backup {
    const { files } = this.context;
    // The suffix keeps test runners and compilers from taking a backup for a source.
    let copy = `${this.folder}/${path}.bak`;
    for (let number = 2; kindOnDisk(files.diskPath(copy)); number++)
      copy = `${this.folder}/${path}.${number}.bak`;
    try {
      const link = findLinkAbove(files.root, copy);
      if (link !== undefined) throw new Error(`${link} is a symbolic link`);
      mkdirSync(files.diskPath(parentFolder(copy)), { recursive: true });
      transfer(files.diskPath(path), files.diskPath(copy));
    } catch (error) {
      throw new Error(`${path} could not be backed up, so it was left as it is: ${errorMessage(error)}`);
    }
    return { original: path, copy };
  }
}
