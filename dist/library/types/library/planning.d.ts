import { type CyclesJson } from '../report/json/cycles-json.js';
import { type DiffJson } from '../report/json/diff-json.js';
import { type MatrixJson } from '../report/json/matrix-json.js';
import { type PlanJson } from '../report/json/plan-json.js';
import type { DiffOptions, MatrixOptions, PlanOptions } from './options.js';
/** The build order, batches, cycles and problems of every project. */
export declare function plan(options?: PlanOptions): Promise<PlanJson>;
/** What changed since the base. A failed gate does not reject: read `verdict` and `failures`. */
export declare function diff(options: DiffOptions): Promise<DiffJson>;
/** The cycles, the most harmful first, and the reads that come too early while modules load. */
export declare function cycles(options?: PlanOptions): Promise<CyclesJson>;
/** The parallel batches and the ordered stages. */
export declare function matrix(options?: MatrixOptions): Promise<MatrixJson>;
