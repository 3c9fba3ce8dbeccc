// Describes the output of `matrix --json`. The bundle step turns this into a JSON Schema.
import * as v from 'valibot';
import { MAX_ENTRIES } from '../../../analysis/stages/matrix.js';
import type { MatrixJson } from '../matrix-json.js';
import { strings, version, wholeNumber, withDescription } from './parts.js';

const seconds = v.pipe(v.number(), v.minValue(0));
const project = withDescription('The project\'s folder. "." is the repository\'s root.', v.string());

const entry = v.strictObject({
  id: withDescription('Its key in "jobs".', v.pipe(v.string(), v.regex(/^[A-Za-z0-9-]+$/))),
  name: withDescription('For people. It may hold names from the repository.', v.string()),
  project,
  ecosystem: withDescription('"mixed" for a job of several.', v.string()),
  level: withDescription('The lowest level among its units.', wholeNumber),
  units: withDescription('In build order.', strings),
  paths: withDescription("Each unit's folder or file, relative to the repository's root.", strings),
});

const matrix = v.strictObject({ include: v.pipe(v.array(entry), v.maxLength(MAX_ENTRIES)) });

const unitKeys = {
  name: v.string(),
  path: withDescription("Its folder or file, relative to the repository's root.", v.string()),
  project,
  ecosystem: v.string(),
};

const message = v.string();
const reason = v.variant('kind', [
  v.strictObject({
    kind: v.picklist(['all', 'no-base', 'unknown-base', 'added', 'renamed', 'edges']),
    message,
  }),
  v.strictObject({ kind: v.picklist(['source', 'input', 'global', 'unowned']), path: v.string(), message }),
  v.strictObject({ kind: v.picklist(['dependency', 'removed-dependency']), unit: v.string(), message }),
]);

const job = v.strictObject({
  seconds,
  units: withDescription(
    'In build order, each with the reason why it is selected.',
    v.array(v.strictObject({ ...unitKeys, seconds, reason })),
  ),
  unaffected: withDescription(
    'Its dependencies that no job builds, as indexes into "unaffected".',
    v.array(wholeNumber),
  ),
});

export const matrixKeys = {
  version,
  matrix: withDescription('The parallel batches, for jobs whose order does not matter.', matrix),
  stages: withDescription(
    'Matrices to be chained with "needs". Unused ones come last and are empty.',
    v.array(matrix),
  ),
  estimate: v.strictObject({
    seconds: withDescription('How long the stages take.', seconds),
    lowerBoundSeconds: withDescription('No schedule is quicker.', seconds),
    startupSeconds: withDescription('What each job is taken to spend before its first unit.', seconds),
  }),
  jobs: withDescription('Every entry of "matrix" and "stages", by id.', v.record(v.string(), job)),
  unaffected: withDescription(
    'The units that a job depends on and no job builds.',
    v.array(v.strictObject(unitKeys)),
  ),
};

export const matrixSchema: v.GenericSchema<MatrixJson> = v.strictObject(matrixKeys);
