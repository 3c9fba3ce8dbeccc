// Records what some work read from the working tree, and later tells whether it would read the same again.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate } from '../../../common/collections.js';
import { relativePath } from '../../../common/paths.js';
import { VERSION } from '../../../common/version.js';
import { Snapshot } from '../../../snapshot/snapshot.js';
import type { FileSource } from '../../../snapshot/source.js';
import type { WorkingTree } from '../../../snapshot/working-tree.js';
import { FileTree } from '../../store/files.js';
import { hashShortly, SHORT_HASH_LENGTH } from '../../store/hashes.js';
import { STORE_FOLDER } from '../../store/safe-paths.js';
import { Store } from '../../store/store.js';
import { ABSENT } from '../../store/trace.js';

/** What was asked about a path of the snapshot. */
type Question = 'content' | 'kind' | 'names' | 'link';
export type Read = readonly [question: Question, path: string, answer: string];

export interface OpenedStore {
  readonly store: Store;
  readonly files: FileTree;
}

/** `root` is the build's root, as an absolute path without links. */
export function openStoreWithFiles(root: string): OpenedStore {
  const store = new Store(join(root, STORE_FOLDER));
  return { store, files: new FileTree(root, store.readKnownHashes()) };
}

/** A working tree with its store. The engine uses the same `files`, so that a run looks at each file once. */
export class StoredTree {
  readonly store: Store;
  readonly files: FileTree;
  private listingHash: string | undefined;

  constructor(
    readonly tree: WorkingTree,
    { store, files }: OpenedStore = openStoreWithFiles(tree.snapshot.diskPath(tree.scope)),
  ) {
    this.store = store;
    this.files = files;
  }

  /** Hashes what every cached result depends on: this installation of buildplan, and the list of the tree's files. */
  hashListing(): string {
    const { snapshot, scope } = this.tree;
    this.listingHash ??= hashShortly([
      VERSION,
      process.platform,
      process.arch,
      // Two builds of buildplan may have one version number.
      statSync(process.argv[1] ?? process.execPath, { throwIfNoEntry: false })?.ctimeMs,
      snapshot.root,
      scope,
      snapshot.files,
      [...snapshot.source.listed.values()],
      snapshot.submodules,
    ]);
    return this.listingHash;
  }

  readVersion(path: string): string {
    const { snapshot, scope } = this.tree;
    const real = snapshot.realPath(path);
    if (real === undefined) return ABSENT;
    try {
      // A file that a sparse checkout left out has a version in git, and none on disk.
      const version =
        snapshot.source.versionOf(real) || this.files.readInputVersion(relativePath(scope, real));
      return version.slice(0, SHORT_HASH_LENGTH);
    } catch {
      return 'unreadable';
    }
  }

  ask(question: Question, path: string): string {
    const { source } = this.tree.snapshot;
    switch (question) {
      case 'content':
        return this.readVersion(path);
      case 'kind':
        return source.kindOf(path) ?? ABSENT;
      case 'names':
        return hashShortly(source.namesIn(path));
      case 'link':
        return source.kindOf(path) === 'link' ? source.linkTarget(path) : '';
    }
  }

  areCurrent(reads: readonly Read[]): boolean {
    return reads.every(([question, path, answer]) => this.ask(question, path) === answer);
  }
}

/** Records each read that is made through its `snapshot`. */
export class ReadRecorder {
  readonly snapshot: Snapshot;
  private readonly reads = new Map<string, Read>();
  private readonly holdsListedFiles = new Map<string, boolean>();

  constructor(
    private readonly stored: StoredTree,
    earlierReads: readonly Read[] = [],
  ) {
    for (const read of earlierReads) this.reads.set(`${read[0]}:${read[1]}`, read);
    const { root, source, confinement, submodules } = stored.tree.snapshot;
    // This snapshot starts with empty caches, because a cached result would hide the reads behind it.
    this.snapshot = new Snapshot(root, this.wrap(source), confinement, submodules);
  }

  /** Records that the work depends on these files, even on those that do not exist yet. */
  noteContents(paths: readonly string[]): void {
    for (const path of paths) this.note('content', path);
  }

  listReads(): Read[] {
    return [...this.reads.values()];
  }

  /** Each answer is noted before the real read, so that an edit between the two makes the record out of date. */
  private wrap(source: FileSource): FileSource {
    const withRecording =
      <Answer>(question: Question, read: (path: string) => Answer) =>
      (path: string): Answer => {
        this.note(question, path);
        return read(path);
      };
    return {
      listed: source.listed,
      kindOf: (path) => {
        if (!this.isInListing(path)) this.note('kind', path);
        return source.kindOf(path);
      },
      namesIn: withRecording('names', (folder) => source.namesIn(folder)),
      linkTarget: withRecording('link', (path) => source.linkTarget(path)),
      bytesOf: withRecording('content', (path) => source.bytesOf(path)),
      sizeOf: withRecording('content', (path) => source.sizeOf(path)),
      versionOf: (path) => source.versionOf(path),
    };
  }

  private isInListing(path: string): boolean {
    const { snapshot } = this.stored.tree;
    return (
      snapshot.isListed(path) ||
      getOrCreate(this.holdsListedFiles, path, () => snapshot.filesUnder(path).length > 0)
    );
  }

  private note(question: Question, path: string): void {
    const key = `${question}:${path}`;
    if (!this.reads.has(key)) this.reads.set(key, [question, path, this.stored.ask(question, path)]);
  }
}
