import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildAnnotations } from '../../src/report/code-scanning/annotations.js';
import { buildSarif } from '../../src/report/code-scanning/sarif.js';
import { renderMarkdown } from '../../src/report/markdown/comment.js';
import { formatReview } from '../../src/report/terminal/diff.js';
import { formatPlans } from '../../src/report/terminal/plan.js';
import { findDiagrams } from '../support/reports/markdown.js';
import { CONTEXT, generateGraph, makeWaiver, reviewGraphs } from '../support/reports/reviews.js';

const COMMENT_BYTES = 65_000;
const SUMMARY_BYTES = 1024 * 1024;
const SIZE = 50_000;

const pairs = (amount: number, prefix = '') =>
  generateGraph(amount, (index) => [
    [`${prefix}a${index}`, [`${prefix}b${index}`]],
    [`${prefix}b${index}`, [`${prefix}a${index}`]],
  ]);
const occurrences = (text: string, part: string) => text.split(part).length - 1;

function expectWhole(markdown: string, limit: number, cycles: number) {
  expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(limit);
  const hidden = /Left out for lack of room:\*\* ([\d,]+) of ([\d,]+) cycle.*the full report/.exec(markdown);
  const shown = occurrences(markdown, '**To fix it,**');
  expect(shown + Number(hidden?.[1].replace(',', '') ?? 0)).toBe(cycles);
  expect(occurrences(markdown, 'closes this loop')).toBe(shown);
  expect(occurrences(markdown, '<details>')).toBe(occurrences(markdown, '</details>'));
  expect(findDiagrams(markdown).length).toBeLessThanOrEqual(10);
  expect(markdown).toMatch(/buildplan diff --base origin\/main\n```$/);
  return shown;
}

function expectEveryFormatFits(review, cycles: number) {
  for (const limit of [COMMENT_BYTES, SUMMARY_BYTES])
    expect(expectWhole(renderMarkdown(review, CONTEXT, limit), limit, cycles)).toBeGreaterThan(0);
  const annotations = buildAnnotations(review);
  expect(annotations.filter(({ level }) => level === 'error').length).toBeLessThan(10);
  for (const { message } of annotations) expect(message.length).toBeLessThanOrEqual(4096);
  expect(occurrences(formatReview(review, false), '\n')).toBeLessThan(200);
  expect(occurrences(formatPlans([review.projects[0].plan], false), '\n')).toBeLessThan(200);
}

describe('3,000 new cycles', () => {
  it('fit every limit, with true counts', () => {
    const review = reviewGraphs({}, pairs(3000));
    expectEveryFormatFits(review, 3000);
    expect(renderMarkdown(review, CONTEXT, COMMENT_BYTES)).toMatch(/^### ❌ This change adds 3,000 cycles/);
    expect(buildAnnotations(review).at(-1).title).toBe('2,992 more errors');
    expect(formatReview(review, false)).toContain('And 2,990 more findings.');
  });

  it('do not crowd out an added waiver', () => {
    const relaxedRules = [{ waiver: makeWaiver({ cycle: ['**'] }, 'unseen') }];
    const review = { ...reviewGraphs({}, pairs(3000), { failOn: [] }), relaxedRules };
    expect(renderMarkdown(review, CONTEXT, COMMENT_BYTES).split('<details>')[0]).toContain('`unseen`');
    expect(buildAnnotations(review).some(({ message }) => message.includes('unseen'))).toBe(true);
  });
});

describe('one cycle of 50,000 members', () => {
  const ring = () => generateGraph(SIZE, (index) => [[`m${index}`, [`m${(index + 1) % SIZE}`]]]);
  const spokes = (targets: string[]) => generateGraph(SIZE - 1, (index) => [[`m${index}`, targets]]);

  it('closed by one edge has that edge as its fix', () => {
    const review = reviewGraphs({ ...ring(), m7: [] }, ring());
    expectEveryFormatFits(review, 1);
    const markdown = renderMarkdown(review, { reproduce: [] }, COMMENT_BYTES);
    expect(markdown).toMatch(/New cycle of 50,000 modules\n\n`m7` now imports `m8`.*remove that import/s);
    const loop = /^> .*/m.exec(markdown)[0];
    const skipped = Number(/… ([\d,]+) more …/.exec(loop)[1].replace(',', ''));
    expect(occurrences(loop, '`m') + skipped).toBe(SIZE + 1);
  });

  it('around a barrel counts every edge of its fix', () => {
    const base = { ...spokes(['index']), index: [] };
    const review = reviewGraphs(base, { ...base, index: Object.keys(spokes([])) });
    expectEveryFormatFits(review, 1);
    expect(renderMarkdown(review, CONTEXT, COMMENT_BYTES)).toMatch(
      /remove 49,999 new imports:.*and 49,991 more/s,
    );
  });

  it('that is tangled and all new fits too', () => {
    const tangle = generateGraph(SIZE, (index) => [
      [`m${index}`, [index + 1, index * 7, index * 31 + 5].map((to) => `m${to % SIZE}`)],
    ]);
    expectEveryFormatFits(reviewGraphs({}, tangle), 1);
  });
});

it('fits names of any length and width', () => {
  expectEveryFormatFits(reviewGraphs({}, pairs(60, '😀/'.repeat(1500))), 60);
});

it('shortens the comment by whole sections at any limit', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 800, max: 20_000 }), (cycles, limit) => {
      expectWhole(renderMarkdown(reviewGraphs({}, pairs(cycles)), CONTEXT, limit), limit, cycles);
    }),
  );
});

it('keeps SARIF to the 5,000 results that code scanning shows, and counts the rest', () => {
  const [{ results, invocations }] = buildSarif(reviewGraphs({}, pairs(5002))).runs;
  expect(results).toHaveLength(5000);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toBe('Left out: 2 more results.');
});
