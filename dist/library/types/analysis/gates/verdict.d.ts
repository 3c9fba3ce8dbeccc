import type { Gate } from '../../model/gate-names.js';
export type Verdict = 'pass' | 'fail' | 'unknown';
export interface Failure {
    /** `base` means that a gate needs the base, and the base could not be read. */
    readonly gate: Gate | 'max-depth' | 'base';
    /** One sentence. It may hold names from the repository. */
    readonly message: string;
}
