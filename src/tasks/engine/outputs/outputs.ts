// All that the engine deletes or writes outside the store. It touches only files that a task made:
// one that was there before the task first ran, and may be a source, is at most read.
import { chmodSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { errorMessage } from '../../../common/errors.js';
import { sortedUnique } from '../../../common/order.js';
import { childPath, foldersUpFrom, parentFolder } from '../../../common/paths.js';
import { kindOnDisk } from '../../../snapshot/disk.js';
import { parseVersion } from '../../store/hashes.js';
import { isSafeToWrite, linkAbove, mayBeOutput } from '../../store/safe-paths.js';
import { copyContent } from '../../store/store.js';
import { ABSENT, type Output, type TaskRecord, type Trace, type TraceSource } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import { twoProvidersMessage } from '../error-messages.js';
import { isDeclaredInput } from '../output-checks.js';

/** Where a task writes, as it was before the run. */
export interface Baseline {
  readonly stamps: Map<string, string>;
  readonly folders: Set<string>;
  /** Outputs that the task named while it ran. */
  readonly provided: Set<string>;
}

export class Outputs {
  /** By path, the up-to-date task that provides it. */
  readonly providers = new Map<string, string>();
  private readonly writtenStamps = new Map<string, string>();

  constructor(private readonly context: BuildContext) {}

  /** Throws when another task provides one of them. */
  claim(name: string, outputs: readonly Output[]): void {
    this.refuseContested(name, outputs);
    const hasRivals = outputs.length > 0 && this.context.graph.tasksWithOverlappingOutputs(name).size > 0;
    for (const { path } of outputs) {
      this.providers.set(path, name);
      if (hasRivals) this.writtenStamps.set(path, this.context.files.writeStamp(path));
    }
  }

  /** Marks the task as not built, and deletes what it made last time. */
  prepare(name: string): Baseline {
    const { files, graph } = this.context;
    this.refuseLinks(name);
    const removable = this.removable(name);
    const others = files.listOutputs(graph.outputsOf(name)).filter((path) => !removable.has(path));
    const made = [...removable.values()];
    this.context.update(name, { built: undefined, made, before: others });
    this.remove(name, removable.keys());
    const baseline: Baseline = { stamps: new Map(), folders: new Set(), provided: new Set() };
    for (const path of files.listOutputs(graph.outputsOf(name), baseline.folders)) {
      baseline.stamps.set(path, files.writeStamp(path));
    }
    for (const { base } of graph.outputsOf(name)) this.noteFolders(base, baseline.folders);
    return baseline;
  }

  /** Adds an undeclared output. */
  expect(name: string, path: string, { stamps, folders, provided }: Baseline): void {
    const { files, graph } = this.context;
    if (!isSafeToWrite(files.root, path)) {
      throw new Error(
        `"${name}" cannot provide ${path}: it is outside the project or behind a symbolic link.`,
      );
    }
    if (provided.has(path) || graph.declaresOutput(name, path)) return;
    provided.add(path);
    this.noteFolders(parentFolder(path), folders);
    if (files.outputVersion(path) !== ABSENT) stamps.set(path, files.writeStamp(path));
  }

  /** After a run, good or bad: its outputs, and which of them it made. */
  collect(name: string, baseline: Baseline): Pick<TaskRecord, 'made' | 'folders'> & { outputs: Output[] } {
    const { files, graph } = this.context;
    const rivals = [...graph.tasksWithOverlappingOutputs(name)].map((rival) => this.context.record(rival));
    const theirs = new Set(
      rivals.flatMap((record) => record.built?.outputs ?? record.made).map(({ path }) => path),
    );
    const [outputs, made]: [Output[], Output[]] = [[], []];
    for (const path of sortedUnique([...files.listOutputs(graph.outputsOf(name)), ...baseline.provided])) {
      const version = isSafeToWrite(files.root, path) ? files.outputVersion(path) : ABSENT;
      if (version === ABSENT) continue;
      const before = this.writtenStamps.get(path) ?? baseline.stamps.get(path);
      const isWritten = before === undefined || before !== files.writeStamp(path);
      const isAnothers = theirs.has(path) || graph.outputIndex.naming(path).some((owner) => owner !== name);
      if (!isWritten && isAnothers) continue;
      const isMade = before === undefined || (isWritten && this.isNoSource(name, path));
      const isFound = !isMade && this.context.gitStatus(path) !== 'ignored';
      const output = {
        path,
        version,
        ...(isFound && { isFound }),
        ...(baseline.provided.has(path) && { isProvided: true }),
      };
      outputs.push(output);
      if (isMade) made.push(output);
    }
    return {
      outputs,
      made,
      folders: findManifestFolders(made).filter((folder) => !baseline.folders.has(folder)),
    };
  }

  /** Puts a trace's outputs in place. False, with nothing touched, when that cannot be done safely. */
  restore(name: string, trace: Trace, source: TraceSource): boolean {
    const { files, graph, store } = this.context;
    this.refuseContested(name, trace.outputs);
    const removable = this.removable(name);
    const needed = trace.outputs.filter(({ path, version }) => files.outputVersion(path) !== version);
    const mayWrite = ({ path, isFound, isProvided }: Output): boolean =>
      !isFound &&
      (isProvided || graph.declaresOutput(name, path)) &&
      isSafeToWrite(files.root, path) &&
      (removable.has(path) || !kindOnDisk(files.diskPath(path)));
    if (!needed.every(mayWrite)) return false;
    const staged = new Map(needed.map((output) => [output, store.scratchPath()]));
    let current = '';
    try {
      for (const [{ path, version }, scratch] of staged) {
        current = path;
        stage(source, version, scratch);
      }
      const wanted = new Set(trace.outputs.map(({ path }) => path));
      const stale = [...removable.keys()].filter((path) => !wanted.has(path));
      const made = trace.outputs.filter((output) => staged.has(output) || removable.has(output.path));
      const fresh = findManifestFolders(needed).filter((folder) => !kindOnDisk(files.diskPath(folder)));
      const folders = sortedUnique([...this.context.record(name).folders, ...fresh]);
      this.context.update(name, { built: undefined, made: [...removable.values(), ...needed], folders });
      this.remove(name, stale);
      for (const [{ path }, scratch] of staged) {
        current = path;
        // An earlier output of this very trace may be a link.
        if (!isSafeToWrite(files.root, path)) throw new Error('it is behind a symbolic link');
        mkdirSync(files.diskPath(parentFolder(path)), { recursive: true });
        renameSync(scratch, files.diskPath(path));
      }
      this.context.update(name, { built: trace, made, before: undefined, seconds: trace.seconds });
      return true;
    } catch (error) {
      this.context.warn(`${current} could not be restored for "${name}": ${errorMessage(error)}.`);
      for (const scratch of staged.values()) rmSync(scratch, { force: true });
      return false;
    } finally {
      files.forget();
    }
  }

  /** What it made and still may delete: a file that someone has since edited and taken over is theirs. */
  private removable(name: string): Map<string, Output> {
    const { files, graph } = this.context;
    const isStillOurs = ({ path, version, isProvided }: Output): boolean =>
      isSafeToWrite(files.root, path) &&
      (this.providers.get(path) ?? name) === name &&
      (files.outputVersion(path) === version ||
        (this.context.gitStatus(path) !== 'tracked' && (isProvided || graph.declaresOutput(name, path))));
    const candidates = [...this.leftByKill(name), ...this.context.record(name).made];
    return new Map(candidates.filter(isStillOurs).map((output) => [output.path, output]));
  }

  private leftByKill(name: string): Output[] {
    const { files, graph } = this.context;
    const { before } = this.context.record(name);
    if (!before) return [];
    const rivals = [...graph.tasksWithOverlappingOutputs(name)].flatMap(
      (rival) => this.context.record(rival).made,
    );
    const others = new Set([...before, ...rivals.map(({ path }) => path)]);
    // Where sources share the place, a new file may as well be the user's.
    const isLeft = (path: string): boolean =>
      this.isNoSource(name, path) || (before.length === 0 && this.context.gitStatus(path) !== 'tracked');
    return files
      .listOutputs(graph.outputsOf(name))
      .filter((path) => !others.has(path) && isLeft(path))
      .map((path) => ({ path, version: files.outputVersion(path) }));
  }

  private isNoSource(name: string, path: string): boolean {
    const gitStatus = this.context.gitStatus(path);
    if (!this.context.graph.outputIndex.naming(path).includes(name)) return gitStatus === 'ignored';
    return gitStatus !== 'tracked' && !isDeclaredInput(this.context, name, path);
  }

  private remove(name: string, paths: Iterable<string>): void {
    const { files, graph } = this.context;
    for (const path of paths) {
      if (kindOnDisk(files.diskPath(path)) !== 'folder') rmSync(files.diskPath(path), { force: true });
    }
    for (const folder of this.context.record(name).folders.toReversed()) {
      // Another task may be about to write into a folder that they share.
      const isShared = graph.outputIndex.near(folder).some(([owner]) => owner !== name);
      if (!isShared && isSafeToWrite(files.root, folder)) removeIfEmpty(files.diskPath(folder));
    }
    files.forget();
  }

  private noteFolders(folder: string, existing: Set<string>): void {
    for (const above of foldersUpFrom(folder)) {
      if (kindOnDisk(this.context.files.diskPath(above))) existing.add(above);
    }
  }

  private refuseLinks(name: string): void {
    const declared = this.context.graph.outputsOf(name).filter(({ negated }) => !negated);
    const made = this.context.record(name).made.map(({ path }) => path);
    const paths = [
      ...declared.map(({ base, rest }) => (rest === '' ? base : childPath(base, '*'))),
      ...made.filter((path) => mayBeOutput(path) && this.context.graph.declaresOutput(name, path)),
    ];
    for (const path of paths) {
      const link = linkAbove(this.context.files.root, path);
      if (link !== undefined) {
        throw new Error(
          `its outputs lie behind the symbolic link ${link}. Remove the link, or name the real folder.`,
        );
      }
    }
  }

  private refuseContested(name: string, outputs: readonly Output[]): void {
    for (const { path } of outputs) {
      const other = this.providers.get(path) ?? name;
      if (other !== name) throw new Error(twoProvidersMessage(other, name, path));
    }
  }
}

function stage(source: TraceSource, version: string, scratch: string): void {
  const parsed = parseVersion(version);
  if ('target' in parsed) symlinkSync(parsed.target, scratch);
  else {
    copyContent(source, parsed.hash, scratch);
    const plain = statSync(scratch).mode & 0o666;
    chmodSync(scratch, parsed.isExecutable ? plain | ((plain & 0o444) >> 2) : plain);
  }
}

/** Outer ones first. */
function findManifestFolders(outputs: readonly Output[]): string[] {
  const parents = new Set(outputs.map(({ path }) => parentFolder(path)));
  return sortedUnique([...parents].flatMap(foldersUpFrom)).filter((folder) => folder !== '');
}

function removeIfEmpty(diskFolder: string): void {
  try {
    if (kindOnDisk(diskFolder) === 'folder') rmdirSync(diskFolder);
  } catch {
    // It holds something else.
  }
}
