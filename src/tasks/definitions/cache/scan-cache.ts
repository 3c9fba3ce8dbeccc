// A scan parses every source file of a package. `run` keeps the results in the store, so that it scans a package again
// only when something that the scan read has changed.

import { join } from 'node:path';
import type { Unit } from '../../../model/graph.js';
import type { ProjectScan, ScannedInputs } from '../../../model/scanned-inputs.js';
import { openInputScanner, scanEveryUnit } from '../../../projects/input-scanner.js';
import type { PlanningContext } from '../../../projects/planning-context.js';
import type { PlannedProject } from '../../../projects/projects.js';
import { hashShortly, hashText } from '../../store/hashes.js';
import { readWithChecksum } from '../../store/store.js';
import { type Read, ReadRecorder, type StoredTree } from './reads.js';
import { type Summary, summarize, updateSummaries } from './summaries.js';

const FORMAT_VERSION = 2;

/** What the scans of one project read. */
export interface ScanReads {
  readonly ecosystem: string;
  /** Manifests, tsconfigs and the like. Each can change what an import in any package resolves to. */
  readonly settings: readonly Read[];
  readonly summaries: readonly Summary[];
}

interface UnitScan {
  readonly inputs: ScannedInputs;
  /** A hash of the names of the unit's files that exist although git does not list them. */
  readonly unlistedFiles: string;
}

interface StoredScans extends ScanReads {
  readonly version: typeof FORMAT_VERSION;
  /** A hash of the names of all files, of the units and of the options. */
  readonly layout: string;
  readonly units: readonly (readonly [unit: string, scan: UnitScan])[];
}

export class ScanCache {
  /** Has one entry for each project that was scanned with the cache. */
  readonly reads: ScanReads[] = [];
  private readonly unsaved = new Map<string, StoredScans>();

  /** Without `stored`, nothing is cached. */
  constructor(
    private readonly planning: PlanningContext,
    private readonly stored: StoredTree | undefined,
  ) {}

  /** The result is empty for an ecosystem that has no scan. */
  async scanProject(project: PlannedProject): Promise<ProjectScan> {
    if (this.stored && project.ecosystem.summarizeFile) return this.scanWithCache(this.stored, project);
    return scanEveryUnit(this.planning, project);
  }

  /** Writes the new results, if a build has created the store. */
  save(): void {
    if (!this.stored?.store.exists()) return;
    for (const [path, scans] of this.unsaved) this.stored.store.writeWithChecksum(path, scans);
    this.unsaved.clear();
  }

  private async scanWithCache(stored: StoredTree, project: PlannedProject): Promise<ProjectScan> {
    const { ecosystem, context, graph } = project;
    const name = `scans-${hashText(`${ecosystem.name}:${context.folder}`).slice(0, 16)}`;
    const path = join(stored.store.versionFolder, name);
    const layout = hashShortly([
      stored.hashListing(),
      this.planning.settings.options,
      graph.units.map((unit) => [unit.name, unit.folder, unit.edges.map(({ to }) => to)]),
    ]);
    const saved = stored.store.exists() ? readWithChecksum<StoredScans>(path) : undefined;
    const isUsable =
      saved?.version === FORMAT_VERSION && saved.layout === layout && stored.areCurrent(saved.settings);
    const earlier = isUsable ? saved : undefined;
    const { summaries, hasEdits, changedPaths } = await updateSummaries(
      stored,
      ecosystem,
      earlier?.summaries ?? [],
    );
    const units = new Map(earlier?.units);
    const staleUnits = graph.units.filter(
      (unit) => !this.isCurrent(unit, units.get(unit.name), changedPaths),
    );

    let settings = earlier?.settings ?? [];
    if (staleUnits.length > 0) {
      const recorder = new ReadRecorder(stored, settings);
      const versions = new Map<string, string>();
      const scanUnit = await openInputScanner(
        this.planning,
        { ...project, context: { ...context, snapshot: recorder.snapshot } },
        {
          snapshot: stored.tree.snapshot,
          beforeRead: (file) => versions.set(file, stored.readVersion(file)),
        },
      );
      if (!scanUnit) return new Map();
      for (const unit of staleUnits) {
        const inputs = await scanUnit(unit.name);
        recorder.noteContents(inputs.unlistedConfigs ?? []);
        units.set(unit.name, { inputs, unlistedFiles: this.hashUnlistedFiles(unit, inputs) });
      }
      for (const [file] of summaries) versions.delete(file);
      for (const [file, version] of versions)
        summaries.push(await summarize(stored, ecosystem, file, version));
      // Builds create and delete ignored files all the time, so whether one exists does not count.
      settings = recorder.listReads().filter(([question]) => question === 'content' || question === 'link');
    }
    const reads = { ecosystem: ecosystem.name, settings, summaries };
    this.reads.push(reads);
    if (hasEdits || staleUnits.length > 0) {
      this.unsaved.set(path, { version: FORMAT_VERSION, layout, ...reads, units: [...units] });
    }
    return new Map([...units].map(([unit, { inputs }]) => [unit, inputs]));
  }

  private isCurrent(unit: Unit, scan: UnitScan | undefined, changedPaths: ReadonlySet<string>): boolean {
    if (!scan || scan.unlistedFiles !== this.hashUnlistedFiles(unit, scan.inputs)) return false;
    return (
      changedPaths.size === 0 || !this.listFiles(unit, scan.inputs).some((path) => changedPaths.has(path))
    );
  }

  private hashUnlistedFiles(unit: Unit, inputs: ScannedInputs): string {
    const { snapshot } = this.planning;
    const paths = this.listFiles(unit, inputs).filter(
      (path) => !snapshot.isListed(path) && snapshot.isFile(path),
    );
    return paths.length === 0 ? '' : hashShortly(paths);
  }

  /** Lists every file that the unit's scan may have summarized. */
  private listFiles({ folder, path, sources }: Unit, inputs: ScannedInputs): string[] {
    const { snapshot } = this.planning;
    let ownFiles = sources;
    if (folder !== undefined)
      ownFiles = snapshot.isListed(path) ? snapshot.filesUnder(folder) : snapshot.walk(folder);
    return ownFiles.concat(inputs.files, inputs.exportedFiles);
  }
}
