import { expect, test } from 'vitest';
import {
  buildMatrixOutputs,
  MAX_ENTRY_BYTES,
  MAX_OUTPUT_CHARACTERS,
} from '../../src/report/json/matrix-outputs.js';
import { makeTestPlan } from '../support/graphs.js';
import { makeTestSchedule } from '../support/schedules.js';

function computeOutputs(units: number, nameLength: number, isChain = false) {
  const nameOf = (index: number) => String(index).padStart(nameLength, 'u');
  const graph = Array.from({ length: units }, (_, index) => [
    nameOf(index),
    isChain && index > 0 ? [nameOf(index - 1)] : [],
  ]);
  const { outputs, warning } = buildMatrixOutputs(makeTestSchedule(makeTestPlan(Object.fromEntries(graph))));
  const entries = [JSON.parse(outputs.matrix), ...JSON.parse(outputs.stages)].flatMap(
    ({ include }) => include,
  );
  return { ...outputs, warning, entries, batches: JSON.parse(outputs.matrix).include };
}

test('a thousand levels share 256 entries, and no unit is dropped', () => {
  const { batches, warning } = computeOutputs(1000, 4, true);
  expect(batches.length).toBeLessThanOrEqual(256);
  expect([new Set(batches.flatMap(({ units }) => units)).size, warning]).toEqual([1000, undefined]);
});

test.each([
  ['all the lists', 5000, 100, false],
  ['one entry', 1000, 80, true],
])('when %s would not fit, entries keep their ids and the action warns', (_, units, nameLength, isChain) => {
  const { matrix, stages, entries, warning } = computeOutputs(units, nameLength, isChain);
  expect(matrix.length + stages.length).toBeLessThanOrEqual(MAX_OUTPUT_CHARACTERS);
  expect(entries.filter((entry) => !entry.id || JSON.stringify(entry).length > MAX_ENTRY_BYTES)).toEqual([]);
  expect(warning).toContain('plan file');
});
