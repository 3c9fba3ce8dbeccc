// A scan parses every source file of a package. `run` keeps the results in the store, so that it scans a package again
// only when one of the files that the scan read has changed.

import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { getOrCreate } from '../../common/collections.js';
import { childPath } from '../../common/paths.js';
import { VERSION } from '../../common/version.js';
import type { Unit } from '../../model/graph.js';
import type { ProjectScan, ScannedInputs } from '../../model/scanned-inputs.js';
import { openInputScanner } from '../../projects/input-scanner.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import type { PlannedProject } from '../../projects/projects.js';
import type { Snapshot } from '../../snapshot/snapshot.js';
import { hashText } from '../store/hashes.js';
import { STORE_FOLDER } from '../store/safe-paths.js';
import { readSealed, Store } from '../store/store.js';

const FORMAT_VERSION = 1;
// These files can change what an import in any package resolves to.
const RESOLUTION_SETTINGS = /(?:config|rc\b|package|project|workspace|lerna|nx|deno|import.?map)[^/]*$/;
// The coarsest file systems keep times to two seconds, so a younger file could change again and keep its times.
const SETTLED_MS = 2500;

interface CacheEntry {
  /** A hash of all that the scan depended on. */
  readonly fingerprint: string;
  readonly inputs: ScannedInputs;
}

export class ScanCache {
  private readonly store: Store;
  private readonly stamps = new Map<string, string>();
  private readonly unsaved = new Map<string, Map<string, CacheEntry>>();

  constructor(private readonly planning: PlanningContext) {
    this.store = new Store(planning.snapshot.diskPath(childPath(planning.scope, STORE_FOLDER)));
  }

  /** The result is empty for an ecosystem that has no scan. */
  async scanProject(project: PlannedProject): Promise<ProjectScan> {
    const { ecosystem, context, graph } = project;
    const scan = new Map<string, ScannedInputs>();
    if (!ecosystem.openInputScanner) return scan;
    const path = join(
      this.store.versionFolder,
      `scans-${hashText(`${ecosystem.name}:${context.folder}`).slice(0, 16)}`,
    );
    const entries = new Map(this.store.exists() ? readSealed<[string, CacheEntry][]>(path) : []);
    const layout = this.hashLayout(context.snapshot, this.planning.settings.options, graph.units);
    let scanUnit: ((unit: string) => Promise<ScannedInputs>) | undefined;
    for (const unit of graph.units) {
      let entry = entries.get(unit.name);
      if (!entry || entry.fingerprint !== this.fingerprint(layout, unit, entry.inputs)) {
        scanUnit ??= await openInputScanner(this.planning, project);
        if (!scanUnit) break;
        const inputs = await scanUnit(unit.name);
        entry = { fingerprint: this.fingerprint(layout, unit, inputs), inputs };
        entries.set(unit.name, entry);
        this.unsaved.set(path, entries);
      }
      scan.set(unit.name, entry.inputs);
    }
    return scan;
  }

  /** Writes the new results, if a build has created the store. */
  save(): void {
    if (!this.store.exists()) return;
    for (const [path, entries] of this.unsaved) this.store.writeSealed(path, [...entries]);
    this.unsaved.clear();
  }

  /** Hashes what the scans of all units depend on: the names of the files, and the settings that resolve imports. */
  private hashLayout(snapshot: Snapshot, options: unknown, units: readonly Unit[]): string {
    const settings = snapshot.files.filter((path) => RESOLUTION_SETTINGS.test(path));
    const header = JSON.stringify([FORMAT_VERSION, VERSION, options, units.map(({ name }) => name)]);
    return hashText([header, ...snapshot.files, ...settings.map((path) => this.stamp(path))].join('\0'));
  }

  private fingerprint(layout: string, { folder, path, sources }: Unit, inputs: ScannedInputs): string {
    const { snapshot } = this.planning;
    let ownFiles = sources;
    if (folder !== undefined)
      ownFiles = snapshot.isListed(path) ? snapshot.filesUnder(folder) : snapshot.walk(folder);
    const paths = [...ownFiles, ...inputs.files, ...inputs.exportedFiles];
    return hashText([layout, ...paths.map((file) => this.stamp(file))].join('\0'));
  }

  /** Returns text that changes whenever the file does. */
  private stamp(path: string): string {
    return getOrCreate(this.stamps, path, () => {
      const { snapshot } = this.planning;
      if (!snapshot.isFile(path)) return '';
      const stats = lstatSync(`${snapshot.root}/${path}`, { throwIfNoEntry: false });
      const isSettled =
        stats !== undefined && Math.max(stats.mtimeMs, stats.ctimeMs) < Date.now() - SETTLED_MS;
      if (isSettled) return `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}:${stats.ino}`;
      return hashText(snapshot.borrowBytes(path) ?? '');
    });
  }
}
