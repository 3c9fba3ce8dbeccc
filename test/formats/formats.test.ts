// What users stored with a release must open in every later one. The samples beside this file are never edited.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../src/config/parse.js';
import { build, keys, type Task } from '../../src/index.js';
import { findJobInPlanFile } from '../../src/report/json/plan-file.js';
import { makeFolder } from '../support/folder.js';
import { findSchemaErrors } from '../support/schemas.js';

const sample = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');

test('a config of version 1 keeps every value', () => {
  const text = sample('config-1.yml');
  expect(parseConfig(text, 'buildplan.yml')).toMatchObject({
    ...parse(text),
    'fail-on': ['new-cycle', 'problem'],
  });
});

test('a plan file of version 1 gives a job its units', () => {
  const { units } = findJobInPlanFile(JSON.parse(sample('plan-file-1.json')), 'stage-1-1', 'plan.json');
  expect(units.map(({ path }) => path)).toEqual(
    ['money', 'cart', 'catalog', 'web'].map((name) => `packages/${name}`),
  );
});

test('a plan file of version 1 fits the schema', () => {
  expect(findSchemaErrors('plan-file', JSON.parse(sample('plan-file-1.json')))).toEqual([]);
});

test('a store of version 1 restores its result and its log', async () => {
  const root = makeFolder({ ...JSON.parse(sample('store-1.json')), source: 'text' });
  const task: Task = {
    name: 'copy',
    requires: [keys.file('source')],
    outputs: ['out/**'],
    run: () => Promise.reject(new Error('it ran')),
  };
  const logs: string[] = [];
  const reports = await build({
    root,
    platform: 'any',
    tasks: [task],
    events: { finished: (_, log) => logs.push(new TextDecoder().decode(log)) },
  });
  expect([reports, logs]).toMatchObject([[{ state: 'recheck', outcome: 'restored' }], ['copied']]);
  expect(readFileSync(join(root, 'out/copy'), 'utf8')).toBe('text');
});
