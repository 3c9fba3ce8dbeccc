// Random task graphs and edits, compared with a plain evaluation of the same graph.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build, keys, prune, type Task } from '../../src/index.js';
import { makeFolder, writeFiles } from '../support/folder.js';

const SOURCES = 4;

/** `declared` and `discovered` choose among the sources and the earlier tasks' outputs. */
const taskShape = fc.record({
  declared: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
  discovered: fc.array(fc.nat(), { maxLength: 3 }),
  // A small modulus makes different inputs give the same output.
  modulus: fc.constantFrom(1, 2, 3, 1000),
  trace: fc.constantFrom('constructive' as const, 'verifying' as const),
});
type Shape = typeof taskShape extends fc.Arbitrary<infer Value> ? Value : never;

const edit = fc.record({
  kind: fc.constantFrom('source', 'source', 'source', 'version', 'delete', 'tamper', 'prune', 'nothing'),
  which: fc.nat(),
  value: fc.nat(3),
  target: fc.option(fc.nat()),
});

const sourcePath = (index: number) => `src/${index % SOURCES}`;
const outputPath = (index: number) => `out/${index}/value`;
const chooseFile = (choice: number, index: number) => {
  const picked = choice % (SOURCES + index);
  return picked < SOURCES ? sourcePath(picked) : outputPath(picked - SOURCES);
};

/** Computes the output of task `index`. Which file it discovers depends on what it has read so far. */
async function compute(
  shape: Shape,
  index: number,
  version: number,
  read: (path: string) => Promise<number>,
) {
  let sum = version;
  for (const choice of shape.declared) sum += await read(chooseFile(choice, index));
  for (const choice of shape.discovered) sum += await read(chooseFile(choice + sum, index));
  return sum % shape.modulus;
}

test('an incremental build equals a clean one, and runs no task twice or without a changed key', async () => {
  const scenario = fc.tuple(
    fc.array(taskShape, { minLength: 1, maxLength: 8 }),
    fc.array(edit, { minLength: 1, maxLength: 8 }),
    fc.integer({ min: 1, max: 3 }),
  );
  const outcomes = new Set<string>();
  await fc.assert(
    fc.asyncProperty(scenario, async ([shapes, edits, jobs]) => {
      const sources = new Map(Array.from({ length: SOURCES }, (_, index) => [sourcePath(index), index]));
      const root = makeFolder(Object.fromEntries([...sources].map(([path, value]) => [path, `${value}`])));
      const versions = shapes.map(() => 0);
      const onDisk = (path: string) => existsSync(join(root, path)) && readFileSync(join(root, path), 'utf8');
      /** Maps each task to what it read when its output was last built or restored. */
      const lastSeen = new Map<number, string>();

      /** Computes what a clean build would give. */
      const evaluate = async (index: number, reached: Map<number, { value: number; seen: string }>) => {
        const seen: unknown[] = [versions[index]];
        const value: number = await compute(shapes[index], index, versions[index], async (path) => {
          const other = Number(path.split('/')[1]);
          const read = sources.get(path) ?? reached.get(other)?.value ?? (await evaluate(other, reached));
          seen.push(path, read);
          return read;
        });
        reached.set(index, { value, seen: JSON.stringify(seen) });
        return value;
      };

      for (const { kind, which, value, target } of edits) {
        const chosen = which % shapes.length;
        if (kind === 'source') writeFiles(root, { [sourcePath(which)]: `${value}` });
        if (kind === 'source') sources.set(sourcePath(which), value);
        if (kind === 'version') versions[chosen] = value;
        if (kind === 'delete') rmSync(join(root, outputPath(chosen)), { force: true });
        if (kind === 'tamper' && onDisk(outputPath(chosen)))
          writeFiles(root, { [outputPath(chosen)]: 'junk' });
        if (kind === 'delete' || kind === 'tamper') lastSeen.delete(chosen);

        const ran: number[] = [];
        const tasks = shapes.map(
          (shape, index): Task => ({
            name: `t${index}`,
            version: versions[index],
            trace: shape.trace,
            requires: shape.declared.map((choice) => keys.file(chooseFile(choice, index))),
            outputs: [outputPath(index)],
            async run(context) {
              ran.push(index);
              const result = await compute(shape, index, versions[index], async (path) => {
                await context.require(keys.file(path));
                return Number(onDisk(path));
              });
              writeFiles(root, { [outputPath(index)]: `${result}` });
            },
          }),
        );
        if (kind === 'prune') await prune({ root, tasks });
        const wanted = target === null ? shapes.map((_, index) => index) : [target % shapes.length];
        const reports = await build({ root, tasks, jobs, targets: wanted.map((index) => `t${index}`) });

        const clean = new Map<number, { value: number; seen: string }>();
        for (const index of wanted) await evaluate(index, clean);
        for (const [index, { value }] of clean)
          expect(onDisk(outputPath(index)), `t${index}`).toBe(`${value}`);
        expect(ran, 'ran twice').toEqual([...new Set(ran)]);
        expect(
          ran.filter((index) => !clean.has(index)),
          'ran unasked',
        ).toEqual([]);
        expect(
          ran.filter((index) => lastSeen.get(index) === clean.get(index)?.seen),
          'ran unchanged',
        ).toEqual([]);
        for (const [index, { seen }] of clean) lastSeen.set(index, seen);
        for (const { state, outcome } of reports) outcomes.add(`${state} ${outcome}`);
      }
    }),
    { numRuns: 150 },
  );
  // The scenarios reach every path through the engine, and nothing fails.
  expect([...outcomes].sort()).toEqual([
    'missing ran',
    'present skipped',
    'recheck ran',
    'recheck restored',
    'recheck skipped',
  ]);
});
