// Reads the input `job`, which is one entry of a matrix.
import { readFileSync } from 'node:fs';
import type { Plan } from '../../analysis/plan/plan.js';
import { isRecord } from '../../common/collections.js';
import { errorMessage, InputError } from '../../common/errors.js';
import { showFolder } from '../../common/paths.js';
import { findJobInPlanFile } from '../../report/json/plan-file.js';

/** A unit of a matrix entry. When the entry mixes projects, it does not say which one each unit belongs to. */
export interface JobUnit {
  readonly name: string;
  readonly path?: string | undefined;
  readonly ecosystem?: string | undefined;
  readonly project?: string | undefined;
}

export interface JobEntry {
  /** An entry that the user wrote by hand may have no id. */
  readonly id: string | undefined;
  readonly units: readonly JobUnit[];
}

export function readJobEntry(job: string, planFile: string | undefined): JobEntry {
  const advice = 'The input "job" must be one matrix entry. Write it as ${{ toJSON(matrix) }}.';
  const entry = parseJsonInput(() => job, advice);
  if (!isRecord(entry)) throw new InputError(advice);
  const id = asText(entry.id);
  if (planFile !== undefined && id !== undefined) {
    const content = parseJsonInput(
      () => readFileSync(planFile, 'utf8'),
      'The input "plan-file" names no plan file. Download the file of the plan job first, and give its path.',
    );
    return { id, units: findJobInPlanFile(content, id, planFile).units };
  }
  if (!Array.isArray(entry.units)) {
    if (id === undefined) throw new InputError(advice);
    throw new InputError(
      'The entry has no "units", because the list was too long for a matrix. Give "plan-file" too. ' +
        'If "buildplan workflow" printed this workflow, print it again, and it will pass the file on.',
    );
  }
  const ecosystem = entry.ecosystem === 'mixed' ? undefined : asText(entry.ecosystem);
  const paths: unknown[] = Array.isArray(entry.paths) ? entry.paths : [];
  const units = entry.units.map((name, index) => ({
    name: String(name),
    path: asText(paths[index]),
    ecosystem,
  }));
  return { id, units };
}

/** Returns whether the unit can be one of this project, as far as the entry says. */
export function canBelongTo(unit: JobUnit, plan: Plan): boolean {
  const project = showFolder(plan.folder);
  return (unit.ecosystem ?? plan.ecosystem) === plan.ecosystem && (unit.project ?? project) === project;
}

export function createMissingUnitError({ name }: JobUnit): InputError {
  return new InputError(
    `The job's unit "${name}" is not in this checkout. Give this job the commit and inputs of the plan job.`,
  );
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function parseJsonInput(read: () => string, advice: string): unknown {
  try {
    return JSON.parse(read());
  } catch (error) {
    throw new InputError(`${advice} (${errorMessage(error)})`);
  }
}
