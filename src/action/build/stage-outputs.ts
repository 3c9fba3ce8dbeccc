// Passes the files that a job built to the later stages of the same run, through the Actions cache. A job saves an
// archive of the files, and a small receipt that lists its units. A later job reads the receipts, and downloads only
// the archives that it needs.
import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { errorMessage, InputError } from '../../common/errors.js';
import { count } from '../../common/wording.js';
import type { PlanningContext } from '../../projects/planning-context.js';
import { openStore } from '../../tasks/store/exchange.js';
import type { Store } from '../../tasks/store/store.js';
import type { CacheService } from '../cache/cache.js';
import { hashForKey } from '../cache/package-cache-keys.js';
import { Transfer } from '../cache/transfer.js';
import { info } from '../runner/log.js';
import { applyChanges, type WrittenFiles } from './changed-files.js';

const STAGE_JOB_ID = /^stage-(\d+)-\d+$/;
const FORMAT = 1;

export interface BuiltOutputs {
  /** The ids of the units that were built. */
  readonly units: readonly string[];
  readonly changes: WrittenFiles;
}

/** The receipt of a job that has nothing to pass on is empty. */
interface Receipt {
  readonly outputs?: BuiltOutputs & { readonly archive: string };
}

export class StageOutputs {
  private readonly transfer: Transfer;
  private readonly store: Store;
  private readonly runPrefix: string;

  /** Returns undefined when the job is not part of a stage, or when there is no cache. */
  static open(cache: CacheService, planning: PlanningContext, jobId = ''): StageOutputs | undefined {
    const stage = STAGE_JOB_ID.exec(jobId)?.[1];
    if (stage === undefined || !cache.isUsable()) return undefined;
    return new StageOutputs(cache, planning, jobId, Number(stage));
  }

  private constructor(
    cache: CacheService,
    private readonly planning: PlanningContext,
    private readonly jobId: string,
    private readonly stage: number,
  ) {
    const { snapshot, scope, host } = planning;
    this.transfer = new Transfer(cache, snapshot.root);
    this.store = openStore(snapshot.root);
    this.store.create();
    const { GITHUB_RUN_ID, GITHUB_SHA } = host.env;
    const run = [FORMAT, GITHUB_RUN_ID, GITHUB_SHA, scope, process.platform, process.arch];
    this.runPrefix = `outputs-${hashForKey(JSON.stringify(run))}-`;
  }

  /** Puts the outputs of these units into the checkout, and returns the units for which that worked. */
  async restore(units: readonly string[]): Promise<Set<string>> {
    const missing = new Set(units);
    for (let stage = 1; stage < this.stage; stage++) {
      for (let job = 1; missing.size > 0; job++) {
        const jobId = `stage-${stage}-${job}`;
        const receipt = await this.transfer.restoreValue<Receipt>(`${this.runPrefix}${jobId}-`);
        // The jobs of a stage are numbered without gaps.
        if (!receipt) break;
        const outputs = receipt.value?.outputs;
        if (!outputs?.units.some((unit) => missing.has(unit))) continue;
        if (!(await this.restoreArchive(outputs.archive, outputs.changes))) continue;
        info(`Restored the outputs of ${count(outputs.units.length, 'unit')} from the job ${jobId}.`);
        for (const unit of outputs.units) missing.delete(unit);
      }
    }
    return new Set(units.filter((unit) => !missing.has(unit)));
  }

  /** A failure is only reported, because a later job builds what it does not find. */
  async save(outputs: BuiltOutputs | undefined): Promise<void> {
    const { host } = this.planning;
    // When a job is run again, the receipt of the newest attempt is the one that is found.
    const receiptKey = `${this.runPrefix}${this.jobId}-attempt-${host.env.GITHUB_RUN_ATTEMPT}`;
    try {
      // A command such as `git clean` may have removed the store.
      this.store.create();
      const archive = outputs && (await this.saveArchive(outputs.changes));
      const receipt: Receipt = outputs && archive ? { outputs: { ...outputs, archive } } : {};
      const isSaved = await this.transfer.saveValue(receiptKey, receipt);
      if (!outputs) return;
      const files = count(outputs.changes.written.length, 'file');
      info(
        isSaved && archive
          ? `Saved ${files} for later stages.`
          : `The cache did not take ${files}. A later job that needs them will build them.`,
      );
    } catch (error) {
      host.warn(`The outputs were not saved, so later jobs will build them again: ${errorMessage(error)}`);
    }
  }

  /** Returns the archive's key, or undefined when the cache did not take it. */
  private async saveArchive({ written }: WrittenFiles): Promise<string | undefined> {
    const key = `${this.runPrefix}files-${randomUUID()}`;
    const isSaved = await this.transfer.saveFolder(key, (folder) => {
      mkdirSync(folder, { recursive: true });
      // This file makes the archive valid even when the build wrote nothing.
      writeFileSync(join(folder, 'format'), String(FORMAT));
      applyChanges({ written, deleted: [] }, this.planning.snapshot.root, join(folder, 'files'));
      return true;
    });
    return isSaved ? key : undefined;
  }

  /** The checkout is changed only after the whole archive has been unpacked elsewhere. */
  private async restoreArchive(key: string, changes: WrittenFiles): Promise<boolean> {
    const folder = this.store.createScratchPath();
    if (!(await this.transfer.restoreFolder(key, folder))) return false;
    try {
      applyChanges(changes, join(folder, 'files'), this.planning.snapshot.root);
      return true;
    } catch (error) {
      throw new InputError(
        `The outputs of an earlier stage could not be put in place: ${errorMessage(error)}. Re-run all jobs.`,
      );
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
