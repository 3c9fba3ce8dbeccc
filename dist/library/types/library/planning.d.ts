import { type DiffJson } from '../report/json/diff-json.js';
import { type MatrixJson } from '../report/json/matrix-json.js';
import { type PlanJson } from '../report/json/plan-json.js';
import type { DiffOptions, MatrixOptions, PlanOptions } from './options.js';
/** The build order, batches, cycles and problems of every project. */
export declare function plan(options?: PlanOptions): Promise<PlanJson>;
/** What changed since the base. A failed gate is no rejection: read `verdict` and `failures`. */
export declare function diff(options: DiffOptions): Promise<DiffJson>;
/** The parallel batches and the ordered stages. */
export declare function matrix(options?: MatrixOptions): Promise<MatrixJson>;
