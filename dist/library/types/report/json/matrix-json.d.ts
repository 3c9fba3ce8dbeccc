import { type Reason } from '../../analysis/affected/affected.js';
import { type Matrix, type Schedule } from '../../analysis/stages/matrix.js';
export interface JobUnitJson {
    readonly name: string;
    /** Its folder or file, relative to the repository's root. */
    readonly path: string;
    /** The project's folder; `.` for the root. */
    readonly project: string;
    readonly ecosystem: string;
}
export interface JobJson {
    readonly seconds: number;
    /** In build order. */
    readonly units: readonly (JobUnitJson & {
        seconds: number;
        reason: Reason & {
            message: string;
        };
    })[];
    /** Which of the plan's `unaffected` must be in place, as indexes, in build order. Many jobs need the same ones. */
    readonly unaffected: readonly number[];
}
export interface MatrixJson {
    readonly version: 1;
    readonly matrix: Matrix;
    readonly stages: readonly Matrix[];
    readonly estimate: {
        seconds: number;
        lowerBoundSeconds: number;
        startupSeconds: number;
    };
    /** Every entry of `matrix` and `stages`, by id. */
    readonly jobs: Readonly<Record<string, JobJson>>;
    /** The units that a job depends on and no job builds. */
    readonly unaffected: readonly JobUnitJson[];
}
export declare function toMatrixJson(schedule: Schedule): MatrixJson;
