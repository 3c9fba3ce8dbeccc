// Puts the outputs of a stored result into the working tree.
import { chmodSync, mkdirSync, statSync } from 'node:fs';
import { errorMessage } from '../../../common/errors.js';
import { sortedUnique } from '../../../common/order.js';
import { parentFolder } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { createLink, deleteFile, moveFile } from '../../store/file-operations.js';
import { isSameVersion, parseVersion } from '../../store/hashes.js';
import { isSafeToWrite } from '../../store/safe-paths.js';
import { copyContent } from '../../store/store.js';
import type { Output, OutputFolder, Trace, TraceSource } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { isTypeScriptBuildInfo } from '../file-kinds.js';
import type { Backup } from './backups.js';
import { listFormerOutputs } from './collector.js';
import { listFoldersAbove, type OwnedFile, type Ownership, toOutput } from './ownership.js';

interface RestorePlan {
  readonly owned: ReadonlyMap<string, OwnedFile>;
  readonly toWrite: readonly Output[];
  readonly toDelete: readonly string[];
}

/** Returns false when the result cannot be restored, for example because a file of the user's is in the way. */
export function restoreOutputs(
  ownership: Ownership,
  name: string,
  trace: Trace,
  source: TraceSource,
): boolean {
  const { context } = ownership;
  ownership.providers.checkUnclaimed(name, trace.outputs);
  const plan = planRestore(ownership, name, trace);
  if (!plan) return false;
  const scratchPaths = new Map<string, string>();
  let backups: Backup[] = [];
  try {
    // All contents are checked before the working tree is touched.
    for (const output of plan.toWrite) {
      const scratchPath = context.store.createScratchPath();
      scratchPaths.set(output.path, scratchPath);
      copyFromStore(source, output, scratchPath);
    }
    ownership.backups.warnOfKilledRun(name);
    backups = ownership.backUp(plan.owned.values());
    applyPlan(ownership, name, trace, plan, scratchPaths);
    return true;
  } catch (error) {
    context.warn(`A stored result of "${name}" could not be restored: ${errorMessage(error)}.`);
    for (const scratchPath of scratchPaths.values()) deleteFile(scratchPath);
    return false;
  } finally {
    ownership.backups.keepUnlessReproduced(backups);
    context.files.invalidate();
  }
}

function planRestore(ownership: Ownership, name: string, trace: Trace): RestorePlan | undefined {
  const { context } = ownership;
  const { files, graph } = context;
  const owned = ownership.findOwnedFiles(name);
  const wanted = new Set(trace.outputs.map(({ path }) => path));
  const toDelete = [...owned.keys()].filter((path) => !wanted.has(path));

  // On macOS and Windows, deleting `App.js` also deletes what is wanted as `app.js`.
  const deletedIgnoringCase = new Set(toDelete.map((path) => path.toLowerCase()));
  const isFreed = (path: string): boolean =>
    deletedIgnoringCase.has(path.toLowerCase()) && toDelete.some((other) => isSameFile(context, other, path));
  const toWrite = trace.outputs.filter(({ path, version, mode }) => {
    if (!isSameVersion(files.readOutputVersion(path), version) || isFreed(path)) return true;
    return owned.has(path) && mode !== undefined && mode !== files.readPermissions(path);
  });

  const neverWritten = findNeverWrittenOutputs(context, name);
  const mayWrite = ({ path, mode, isFound, isProvided }: Output): boolean => {
    if (isFound || (mode === undefined && neverWritten.has(path))) return false;
    if (!(isProvided || graph.declaresOutput(name, path)) || !isSafeToWrite(files.root, path)) return false;
    return owned.has(path) || isFreed(path) || !kindOnDisk(files.diskPath(path));
  };
  const mayHaveFolder = ({ path, isFound }: OutputFolder): boolean => {
    if (!graph.declaresOutput(name, path) || !isSafeToWrite(files.root, path)) return false;
    const kind = kindOnDisk(files.diskPath(path));
    return kind === 'folder' || (!isFound && (kind === undefined || owned.has(path)));
  };
  const isPossible = toWrite.every(mayWrite) && (trace.folders ?? []).every(mayHaveFolder);
  return isPossible ? { owned, toWrite, toDelete } : undefined;
}

/** Release 1.0 stored old files that lay in an output folder. They are the outputs that the task does not own. */
function findNeverWrittenOutputs(context: BuildContext, name: string): Set<string> {
  const outputs = context.getRecord(name).built?.outputs ?? [];
  return new Set(
    outputs.map(({ path }) => path).filter((path) => context.findWrittenVersion(name, path) === undefined),
  );
}

function isSameFile({ files }: BuildContext, one: string, other: string): boolean {
  const isSameName = one.toLowerCase() === other.toLowerCase();
  return isSameName && files.readModificationStamp(one) === files.readModificationStamp(other);
}

function applyPlan(
  ownership: Ownership,
  name: string,
  trace: Trace,
  { owned, toWrite, toDelete }: RestorePlan,
  scratchPaths: ReadonlyMap<string, string>,
): void {
  const { context } = ownership;
  const { files } = context;

  const outputFolders = trace.folders ?? [];
  const neededFolders = [
    ...listFoldersAbove([...toWrite, ...outputFolders]),
    ...outputFolders.map(({ path }) => path),
  ];
  const newFolders = neededFolders.filter((folder) => kindOnDisk(files.diskPath(folder)) !== 'folder');
  const folders = sortedUnique([...context.getRecord(name).folders, ...newFolders]);
  const formerOutputs = listFormerOutputs(context, name);
  // If this process is killed from here on, the record still names every file that it may have written.
  const mayExist = [...toWrite, ...[...owned.values()].map(toOutput)];
  context.updateRecord(name, { built: undefined, made: mayExist, folders, formerOutputs });

  ownership.deleteFiles(name, [...toDelete, ...findStaleBuildInfo(context, name)]);
  writeFiles(context, toWrite, scratchPaths);
  writeFolders(context, outputFolders, new Set(folders));

  const made = trace.outputs
    .filter(({ path, isFound }) => !isFound && (scratchPaths.has(path) || owned.has(path)))
    .map((output) => ({ ...output, mode: files.readPermissions(output.path) }));
  const wanted = new Set(trace.outputs.map(({ path }) => path));
  context.updateRecord(name, {
    built: trace,
    made,
    before: undefined,
    backupFolder: undefined,
    formerOutputs: formerOutputs.filter((path) => !wanted.has(path)),
    seconds: trace.seconds,
  });
}

/** TypeScript's build info describes the outputs that are being replaced, and would mislead a build run by hand. */
function findStaleBuildInfo(context: BuildContext, name: string): string[] {
  const { files, graph } = context;
  return (context.getRecord(name).undeclared ?? []).filter(
    (path) =>
      isTypeScriptBuildInfo(path) &&
      context.getGitStatus(path) === 'ignored' &&
      graph.outputIndex.findMatchingOwners(path).length === 0 &&
      isSafeToWrite(files.root, path),
  );
}

function copyFromStore(source: TraceSource, { path, version, mode }: Output, scratchPath: string): void {
  const parsed = parseVersion(version);
  if ('target' in parsed) return;
  try {
    copyContent(source, parsed.hash, scratchPath);
  } catch (error) {
    throw new Error(`${path}: ${errorMessage(error)}`);
  }
  const readWrite = statSync(scratchPath).mode & 0o666;
  const executeWhereReadable = parsed.isExecutable ? (readWrite & 0o444) >> 2 : 0;
  chmodSync(scratchPath, (mode ?? readWrite | executeWhereReadable) & 0o777);
}

function writeFiles(
  context: BuildContext,
  outputs: readonly Output[],
  scratchPaths: ReadonlyMap<string, string>,
): void {
  const { files } = context;
  const links = new Map<string, string>();
  for (const { path, version } of outputs) {
    const parsed = parseVersion(version);
    if ('target' in parsed) {
      links.set(path, parsed.target);
      continue;
    }
    createFolder(context, parentFolder(path));
    deleteFile(files.diskPath(path));
    moveFile(scratchPaths.get(path) as string, files.diskPath(path));
  }
  // Links come last, because Windows must see a link's target to know whether it is a folder.
  for (const [path, target] of links) {
    createFolder(context, parentFolder(path));
    deleteFile(files.diskPath(path));
    createLink(target, files.diskPath(path));
  }
}

function writeFolders(
  context: BuildContext,
  folders: readonly OutputFolder[],
  ownFolders: ReadonlySet<string>,
): void {
  for (const { path } of folders) createFolder(context, path);
  // Inner folders come first, because the mode of an outer one may forbid the change.
  for (const { path, mode } of folders.toSorted((left, right) => right.path.length - left.path.length)) {
    if (ownFolders.has(path)) chmodSync(context.files.diskPath(path), mode & 0o777);
  }
}

function createFolder({ files }: BuildContext, folder: string): void {
  if (folder === '') return;
  // A link that this same result holds must not lead a later write out of the project.
  if (!isSafeToWrite(files.root, folder) || kindOnDisk(files.diskPath(folder)) === 'link') {
    throw new Error(`${folder} is behind a symbolic link`);
  }
  mkdirSync(files.diskPath(folder), { recursive: true });
}
