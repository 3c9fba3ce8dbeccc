import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SCHEMAS } from '../.ci/bundle/schemas.js';
import { DIST } from './support/bundle.js';

test('dist/schemas holds every schema', () => {
  const folder = join(DIST, 'schemas');
  const shipped = readdirSync(folder).map((name) => [
    name,
    JSON.parse(readFileSync(join(folder, name), 'utf8')),
  ]);
  expect(Object.fromEntries(shipped)).toEqual(SCHEMAS);
});
