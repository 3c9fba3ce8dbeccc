// Working out the tasks takes longer than finding that none of them must run. So `run` keeps their definitions in the
// store with all that planning read, and uses them for as long as those reads give the same answers.

import { join } from 'node:path';
import type { Settings } from '../../../config/settings.js';
import { ECOSYSTEMS } from '../../../ecosystems/list.js';
import type { Checkpoint } from '../../engine/checkpoint.js';
import { hashShortly } from '../../store/hashes.js';
import { readSealed } from '../../store/store.js';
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
  readonly usualTargets: readonly string[];
  readonly warnings: readonly string[];
}

interface Entry {
  readonly version: typeof FORMAT_VERSION;
  /** A hash of the names of all files, and of which of them git tracks. */
  readonly listing: string;
  readonly reads: readonly Read[];
  readonly scans: readonly ScanReads[];
  readonly definitions: Definitions;
  readonly checkpoint?: Checkpoint;
}

/** Holds the definitions for one set of flags. */
export class DefinitionCache {
  private readonly path: string;
  private readonly listing: string;
  private entry: Entry | undefined;
  private isSaved = true;

  constructor(
    private readonly stored: StoredTree,
    overrides: Partial<Settings>,
  ) {
    const { repository } = stored.tree;
    this.path = join(stored.store.versionFolder, `definitions-${hashShortly(overrides)}`);
    this.listing = hashShortly([
      stored.hashListing(),
      'missing' in repository ? repository : repository.untracked,
    ]);
  }

  /** Returns undefined unless planning would give the same definitions again. */
  async read(): Promise<Definitions | undefined> {
    const { stored } = this;
    const entry = stored.store.exists() ? readSealed<Entry>(this.path) : undefined;
    if (entry?.version !== FORMAT_VERSION || entry.listing !== this.listing) return undefined;
    if (!stored.areCurrent(entry.reads)) return undefined;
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

  set(definitions: Definitions, reads: readonly Read[], scans: readonly ScanReads[]): void {
    // A build does not need a task's unit, which refers to the whole plan.
    const tasks = definitions.tasks.map((task) => ({ ...task, unit: undefined }));
    const { listing } = this;
    this.isSaved = false;
    this.entry = { version: FORMAT_VERSION, listing, reads, scans, definitions: { ...definitions, tasks } };
  }

  /** The checkpoint of the last build with these definitions. */
  get checkpoint(): Checkpoint | undefined {
    return this.entry?.checkpoint;
  }

  setCheckpoint(checkpoint: Checkpoint): void {
    this.entry &&= { ...this.entry, checkpoint };
    this.isSaved = false;
  }

  /** Writes what is new, if a build has created the store. */
  save(): void {
    if (this.entry && !this.isSaved && this.stored.store.exists()) this.stored.store.writeSealed(this.path, this.entry);
    this.isSaved = true;
  }
}
