import type { Requirement } from '../../store/keys.js';
import type { RequirementGroup } from '../../store/trace.js';
import type { BuildContext } from '../build-context.js';
import type { FolderScanner } from '../outputs/folder-scan.js';
import type { Ownership } from '../outputs/ownership.js';
import type { Versions } from '../versions.js';
import type { Slots } from './slots.js';

/** What a build offers to the code that restores and runs its tasks. */
export interface BuildServices {
  readonly context: BuildContext;
  readonly versions: Versions;
  readonly ownership: Ownership;
  readonly scanner: FolderScanner;
  readonly slots: Slots;
  readonly signal: AbortSignal;
  /** Brings a task's declared dependencies up to date. Rejects with `BlockedError` when one fails. */
  buildDeclared(name: string): Promise<void>;
  /** Brings requirements that a task discovered up to date, and returns their versions. Rejects likewise. */
  buildDiscovered(name: string, requirements: readonly Requirement[]): Promise<RequirementGroup>;
}
