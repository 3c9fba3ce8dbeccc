import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { buildView } from '../../src/analysis/query/focus.js';
import { renderDot } from '../../src/report/diagrams/dot.js';
import { makeTestPlan } from '../support/graphs.js';

const NAMES = ['say "hi"', 'ends\\', '\\N', 'a -> b; }', '<b>x</b>', 'R&amp;D', 'node', 'naïve 名前'];
const ring = Object.fromEntries(NAMES.map((name, index) => [name, [NAMES.at(index - 1)]]));
const viewIn = (folder: string) =>
  buildView({ plan: makeTestPlan(ring, { folder }), status: 'uncompared' }, { kind: 'all' });

test('quotes, backslashes and entities are escaped', () => {
  const dot = renderDot([viewIn('')]);
  for (const id of ['"say \\"hi\\""', '"ends\\\\"', '"\\\\N"', '"R&amp;amp;D"'])
    expect(dot).toContain(`  ${id}\n`);
});

// A developer may lack Graphviz. CI may not.
test.skipIf(spawnSync('dot', ['-V']).error && !process.env.CI).each([[['']], [['one', 'two']]])(
  'Graphviz draws every name as it is written, in the projects %j',
  (folders) => {
    const { stdout, stderr } = spawnSync('dot', ['-Tjson'], {
      input: renderDot(folders.map(viewIn)),
      encoding: 'utf8',
    });
    expect(stderr).toBe('');
    const { objects, edges } = JSON.parse(stdout);
    const labels = objects
      .filter(({ shape }) => shape)
      .map((node) => node._ldraw_.find(({ op }) => op === 'T').text);
    expect(labels.sort()).toEqual(folders.flatMap(() => NAMES).sort());
    expect(edges).toHaveLength(folders.length * NAMES.length);
  },
);
