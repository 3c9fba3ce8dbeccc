// Working out the tasks takes longer than finding that none of them must run. So `run` keeps their definitions in the
// store with all that planning read, and uses them for as long as those reads give the same answers.

import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { Settings } from '../../../config/settings.js';
import { ECOSYSTEMS } from '../../../ecosystems/list.js';
import type { Checkpoint } from '../../engine/checkpoint.js';
import type { FileTree } from '../../store/files.js';
import { hashShortly } from '../../store/hashes.js';
import { keyName } from '../../store/keys.js';
import { readWithChecksum, type Store } from '../../store/store.js';
import type { ConfiguredTask } from '../configured.js';
import type { ValueDefinitions } from '../values.js';
import type { Read, StoredTree } from './reads.js';
import type { ScanReads } from './scan-cache.js';
import { updateSummaries } from './summaries.js';

const FORMAT_VERSION = 1;

/** All that a build needs from planning. */
export interface Definitions {
  readonly tasks: readonly ConfiguredTask[];
  readonly values: ValueDefinitions;
  readonly requested: readonly string[] | undefined;
  readonly defaultTargets: readonly string[];
  readonly warnings: readonly string[];
}

interface StoredDefinitions {
  readonly version: typeof FORMAT_VERSION;
  /** Each planning gives a new id, which ties a checkpoint to these definitions. */
  readonly id: string;
  /** A hash of the names of all files, and of which of them git tracks. */
  readonly listing: string;
  readonly reads: readonly Read[];
  readonly scans: readonly ScanReads[];
  readonly definitions: Definitions;
}

interface StoredCheckpoint extends Checkpoint {
  readonly version: typeof FORMAT_VERSION;
  readonly definitionsId: string;
}

/** Holds the definitions for one set of flags, and the checkpoint of the last build with them. */
export class DefinitionCache {
  private readonly definitionsPath: string;
  private readonly checkpointPath: string;
  private readonly storedCheckpoint: StoredCheckpoint | undefined;
  private entry: StoredDefinitions | undefined;
  private isSaved = true;

  constructor(
    private readonly store: Store,
    overrides: Partial<Settings>,
  ) {
    const flags = hashShortly(overrides);
    this.definitionsPath = join(store.versionFolder, `definitions-${flags}`);
    this.checkpointPath = join(store.versionFolder, `checkpoint-${flags}`);
    this.entry = this.readVersioned<StoredDefinitions>(this.definitionsPath);
    this.storedCheckpoint = this.readVersioned<StoredCheckpoint>(this.checkpointPath);
  }

  get checkpoint(): Checkpoint | undefined {
    return this.storedCheckpoint?.definitionsId === this.entry?.id ? this.storedCheckpoint : undefined;
  }

  /** Looks at the stored tasks' input files ahead of time. This needs no listing, so git can work meanwhile. */
  prefetchInputs(files: FileTree): void {
    try {
      for (const { requires = [] } of this.entry?.definitions.tasks ?? []) {
        for (const key of requires) if (key.startsWith('file:')) files.readInputVersion(keyName(key));
      }
    } catch {
      // The file may no longer be an input. If it is, the engine reports the error.
    }
  }

  /** Returns undefined unless planning would give the same definitions again. */
  async readIfCurrent(stored: StoredTree): Promise<Definitions | undefined> {
    const { entry } = this;
    if (entry?.listing !== hashListingAndStatus(stored) || !stored.areCurrent(entry.reads)) return undefined;
    const scans: ScanReads[] = [];
    let hasEdits = false;
    for (const scan of entry.scans) {
      const ecosystem = ECOSYSTEMS.find(({ name }) => name === scan.ecosystem);
      if (!ecosystem || !stored.areCurrent(scan.settings)) return undefined;
      const updated = await updateSummaries(stored, ecosystem, scan.summaries);
      if (updated.changedPaths.size > 0) return undefined;
      scans.push({ ...scan, summaries: updated.summaries });
      hasEdits ||= updated.hasEdits;
    }
    this.entry = { ...entry, scans };
    this.isSaved = !hasEdits;
    return entry.definitions;
  }

  replace(
    stored: StoredTree,
    { definitions, reads, scans }: Pick<StoredDefinitions, 'definitions' | 'reads' | 'scans'>,
  ): void {
    // A build does not need a task's unit, which refers to the whole plan.
    const tasks = definitions.tasks.map((task) => ({ ...task, unit: undefined }));
    this.isSaved = false;
    this.entry = {
      version: FORMAT_VERSION,
      id: randomUUID(),
      listing: hashListingAndStatus(stored),
      reads,
      scans,
      definitions: { ...definitions, tasks },
    };
  }

  /** Writes new definitions, if a build has created the store. */
  save(): void {
    if (this.isSaved || !this.store.exists()) return;
    this.store.writeWithChecksum(this.definitionsPath, this.entry);
    this.isSaved = true;
  }

  saveCheckpoint(checkpoint: Checkpoint): void {
    if (!this.entry) return;
    const stored: StoredCheckpoint = { version: FORMAT_VERSION, definitionsId: this.entry.id, ...checkpoint };
    this.store.writeWithChecksum(this.checkpointPath, stored);
  }

  private readVersioned<Value extends { version: number }>(path: string): Value | undefined {
    const value = this.store.exists() ? readWithChecksum<Value>(path) : undefined;
    return value?.version === FORMAT_VERSION ? value : undefined;
  }
}

function hashListingAndStatus(stored: StoredTree): string {
  const { repository } = stored.tree;
  return hashShortly([stored.hashListing(), 'missing' in repository ? repository : repository.untracked]);
}
