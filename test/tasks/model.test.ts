// Random task graphs and edits, held against a plain evaluation of the same graph.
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

const sourceOf = (at: number) => `src/${at % SOURCES}`;
const outputOf = (at: number) => `out/${at}/value`;
const fileOf = (choice: number, at: number) => {
  const picked = choice % (SOURCES + at);
  return picked < SOURCES ? sourceOf(picked) : outputOf(picked - SOURCES);
};

/** What task `at` computes. Which file it discovers depends on what it has read so far. */
async function compute(shape: Shape, at: number, version: number, read: (path: string) => Promise<number>) {
  let sum = version;
  for (const choice of shape.declared) sum += await read(fileOf(choice, at));
  for (const choice of shape.discovered) sum += await read(fileOf(choice + sum, at));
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
      const sources = new Map(Array.from({ length: SOURCES }, (_, at) => [sourceOf(at), at]));
      const root = makeFolder(Object.fromEntries([...sources].map(([path, value]) => [path, `${value}`])));
      const versions = shapes.map(() => 0);
      const onDisk = (path: string) => existsSync(join(root, path)) && readFileSync(join(root, path), 'utf8');
      /** By task, all that it saw when its output was last put in place. */
      const lastSeen = new Map<number, string>();

      /** The clean build. */
      const evaluate = async (at: number, reached: Map<number, { value: number; seen: string }>) => {
        const seen: unknown[] = [versions[at]];
        const value: number = await compute(shapes[at], at, versions[at], async (path) => {
          const other = Number(path.split('/')[1]);
          const read = sources.get(path) ?? reached.get(other)?.value ?? (await evaluate(other, reached));
          seen.push(path, read);
          return read;
        });
        reached.set(at, { value, seen: JSON.stringify(seen) });
        return value;
      };

      for (const { kind, which, value, target } of edits) {
        const chosen = which % shapes.length;
        if (kind === 'source') writeFiles(root, { [sourceOf(which)]: `${value}` });
        if (kind === 'source') sources.set(sourceOf(which), value);
        if (kind === 'version') versions[chosen] = value;
        if (kind === 'delete') rmSync(join(root, outputOf(chosen)), { force: true });
        if (kind === 'tamper' && onDisk(outputOf(chosen))) writeFiles(root, { [outputOf(chosen)]: 'junk' });
        if (kind === 'delete' || kind === 'tamper') lastSeen.delete(chosen);

        const ran: number[] = [];
        const tasks = shapes.map(
          (shape, at): Task => ({
            name: `t${at}`,
            version: versions[at],
            trace: shape.trace,
            requires: shape.declared.map((choice) => keys.file(fileOf(choice, at))),
            outputs: [outputOf(at)],
            async run(context) {
              ran.push(at);
              const result = await compute(shape, at, versions[at], async (path) => {
                await context.require(keys.file(path));
                return Number(onDisk(path));
              });
              writeFiles(root, { [outputOf(at)]: `${result}` });
            },
          }),
        );
        if (kind === 'prune') await prune({ root, tasks });
        const wanted = target === null ? shapes.map((_, at) => at) : [target % shapes.length];
        const reports = await build({ root, tasks, jobs, targets: wanted.map((at) => `t${at}`) });

        const clean = new Map<number, { value: number; seen: string }>();
        for (const at of wanted) await evaluate(at, clean);
        for (const [at, { value }] of clean) expect(onDisk(outputOf(at)), `t${at}`).toBe(`${value}`);
        expect(ran, 'ran twice').toEqual([...new Set(ran)]);
        expect(
          ran.filter((at) => !clean.has(at)),
          'ran unasked',
        ).toEqual([]);
        expect(
          ran.filter((at) => lastSeen.get(at) === clean.get(at)?.seen),
          'ran unchanged',
        ).toEqual([]);
        for (const [at, { seen }] of clean) lastSeen.set(at, seen);
        for (const { state, outcome } of reports) outcomes.add(`${state} ${outcome}`);
      }
    }),
    { numRuns: 150 },
  );
  // The scenarios reach every way through the engine, and nothing fails.
  expect([...outcomes].sort()).toEqual([
    'missing ran',
    'present skipped',
    'recheck ran',
    'recheck restored',
    'recheck skipped',
  ]);
});
