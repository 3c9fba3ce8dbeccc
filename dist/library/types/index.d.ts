export { InputError } from './common/errors.js';
export * from './library/building.js';
export type { DiffOptions, MatrixOptions, PlanOptions } from './library/options.js';
export { cycles, diff, matrix, plan } from './library/planning.js';
export type { CrashJson, CyclesJson, ProjectCyclesJson } from './report/json/cycles-json.js';
export type { DiffJson, ProjectDiffJson } from './report/json/diff-json.js';
export type { MatrixJson } from './report/json/matrix-json.js';
export type { PlanJson, ProjectPlanJson, UnitJson } from './report/json/plan-json.js';
export type { TraceSource } from './tasks/store/trace.js';
