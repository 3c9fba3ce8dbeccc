import { buildMatrix, type Matrix, type MatrixEntry, type Schedule } from '../../analysis/stages/matrix.js';
import { InputError } from '../../common/errors.js';

// A job's outputs may take 1 MB as UTF-16. What is left over is for the action's other outputs and the user's.
export const MAX_OUTPUT_CHARACTERS = 450_000;
// Linux refuses an environment string of 131,072 bytes, and the variable's name counts.
export const MAX_ENTRY_BYTES = 130_000;

export interface MatrixOutputs {
  /** By the name of the action's output. */
  readonly outputs: { readonly matrix: string; readonly stages: string; readonly 'has-work': string };
  /** This is set when an output lost its unit lists. */
  readonly warning?: string | undefined;
}

// Lists are left out and not emptied, so that a script that reads them fails instead of building nothing.
type ShortEntry = Omit<MatrixEntry, 'units' | 'paths'>;

/** Fits the outputs into GitHub's limits. Each keeps the unit lists of all its entries or of none. `stages` has priority. */
export function buildMatrixOutputs(schedule: Schedule): MatrixOutputs {
  const batches = buildMatrix(schedule.batches);
  const chained = schedule.stages.map((stage) => buildMatrix(stage.jobs));
  const shortened: string[] = [];
  const fit = (name: string, value: Matrix | Matrix[], room: number): string => {
    const whole = JSON.stringify(value);
    if (whole.length <= room && [value].flat().every(fitsInEnvironment)) return whole;
    shortened.unshift(`"${name}"`);
    return writeShortened(value, room);
  };
  const reserved = Math.min(
    JSON.stringify(batches).length,
    writeShortened(batches, MAX_OUTPUT_CHARACTERS / 4).length,
  );
  const stages = fit('stages', chained, MAX_OUTPUT_CHARACTERS - reserved);
  const matrix = fit('matrix', batches, Math.max(reserved, MAX_OUTPUT_CHARACTERS - stages.length));
  if (stages.length + matrix.length > MAX_OUTPUT_CHARACTERS) {
    throw new InputError(
      'Even the ids of so many jobs are too long for GitHub. Lower "stages" or "max-jobs".',
    );
  }
  const warning =
    `The unit lists are too long for GitHub, so the entries of ${shortened.join(' and ')} have no "units" ` +
    'or "paths". A job finds them in the plan file, under its "id": see docs/matrix.md.';
  return {
    outputs: { matrix, stages, 'has-work': String(schedule.units.length > 0) },
    warning: shortened.length > 0 ? warning : undefined,
  };
}

/** Returns whether each entry, as `toJSON(matrix)` writes it, fits into an environment variable. */
function fitsInEnvironment({ include }: Matrix): boolean {
  return include.every((entry) => Buffer.byteLength(JSON.stringify(entry, undefined, 2)) <= MAX_ENTRY_BYTES);
}

/** Writes the entries without their unit lists, or with only their ids if that is still too long. */
function writeShortened(value: Matrix | Matrix[], room: number): string {
  const write = (keep: (entry: MatrixEntry) => Partial<ShortEntry>): string => {
    const shorten = ({ include }: Matrix): unknown => ({ include: include.map(keep) });
    return JSON.stringify(Array.isArray(value) ? value.map(shorten) : shorten(value));
  };
  const described = write(({ units: _units, paths: _paths, ...entry }) => entry);
  return described.length <= room ? described : write(({ id }) => ({ id }));
}
