import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeLogLine } from '../../src/common/wording.js';
import { buildAnnotations } from '../../src/report/code-scanning/annotations.js';
import { renderMarkdown } from '../../src/report/markdown/comment.js';
import { renderCodeSpan } from '../../src/report/markdown/inline.js';
import { formatReview } from '../../src/report/terminal/diff.js';
import { formatPlans } from '../../src/report/terminal/plan.js';
import { makeTestPlan } from '../support/graphs.js';
import { hostileName } from '../support/reports/hostile.js';
import { renderAsGitHub } from '../support/reports/markdown.js';
import { CONTEXT, makeWaiver, reviewPlans } from '../support/reports/reviews.js';

const PLAIN = [...'abcdefghi'];
const names = fc.uniqueArray(hostileName, { minLength: PLAIN.length, maxLength: PLAIN.length });

/** Puts the names in every place where a report shows the repository's text. */
function reviewWith([a, b, c, d, e, f, g, folder, text]: string[]) {
  const base = makeTestPlan({ [a]: [b], [b]: [], [c]: [], [d]: [], [e]: [], [f]: [g], [g]: [f] }, { folder });
  const head = {
    ...makeTestPlan({ [a]: [b], [b]: [a, c], [c]: [d], [d]: [e], [e]: [], [f]: [] }, { folder }),
    problems: [
      { severity: 'error', code: 'bad', message: `x${text}`, path: a, line: 1 },
      { severity: 'warning', code: 'odd', message: `x${text}`, path: b },
    ],
    packages: [{ name: a, version: text, path: '', deps: [] }],
  };
  const waiver = makeWaiver({ from: [a], to: [b] }, `x${text}`);
  const review = reviewPlans(base, head);
  return {
    ...review,
    projects: [...review.projects, ...review.projects],
    staleWaivers: [{ ...waiver, place: { path: text, line: 1 } }],
    relaxedRules: [
      { waiver },
      { key: 'exclude', change: 'now leaves out', values: [text], projects: [head] },
    ],
  };
}

/** The page without what is inside code, and without the paths of links to the repository. */
function extractFrame(some: string[]) {
  const context = { ...CONTEXT, reproduce: ['diff', ...some] };
  return renderAsGitHub(renderMarkdown(reviewWith(some), context, 65_000))
    .replace(/(<code[^>]*>)[^<]*/g, '$1')
    .replace(
      /<a href="http:\/\/127\.0\.0\.1\/owner\/repo\/blob\/1234567\/[\w./%-]*(?:#L\d+)?">(<code><\/code>)<\/a>/g,
      '$1',
    );
}

function expectOnlyText(text: string) {
  expect(text).not.toMatch(/^\s*::|##(vso)?\[/m);
  expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u2028\u2029\u202a-\u202e]/u);
}

describe('a hostile name', () => {
  it('changes nothing in the rendered comment outside code', () => {
    const expected = extractFrame(PLAIN);
    expect(expected).toMatch(/New cycle.*loosens the rules.*Depth up.*new error.*Resolved.*Stale.*packages/s);
    const property = fc.property(names, (some) => void expect(extractFrame(some)).toBe(expected));
    fc.assert(property, { numRuns: 60 });
  });

  it('reads the same in its code span', () => {
    const entities = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
    const property = fc.property(hostileName, (name) => {
      const escaped = escapeLogLine(name).replace(/[&<>"]/g, (character) => entities[character]);
      expect(renderAsGitHub(renderCodeSpan(name))).toBe(`<p><code>${escaped}</code></p>`);
    });
    fc.assert(property, { numRuns: 500 });
  });

  it('makes no command or control sequence in a log', () => {
    fc.assert(
      fc.property(names, (some) => {
        const review = reviewWith(some);
        const plans = review.projects.map(({ plan }) => plan);
        expectOnlyText(renderMarkdown(review, { ...CONTEXT, reproduce: some }, 65_000));
        for (const render of [
          (colour) => formatReview(review, colour),
          (colour) => formatPlans(plans, colour),
        ]) {
          expectOnlyText(render(false));
          expect(render(true)).not.toMatch(/^\s*::|##(vso)?\[/m);
          // biome-ignore lint/suspicious/noControlCharactersInRegex: these are our own colours
          expect(render(true).replace(/\u001b\[\d+m|\n/g, '')).not.toMatch(/\p{Cc}/u);
          expect(stripVTControlCharacters(render(true)).split('\n')).toHaveLength(
            render(false).split('\n').length,
          );
        }
      }),
    );
  });

  it("stays on one line of an annotation's message, and out of its title", () => {
    const titlesOf = (some: string[]) => buildAnnotations(reviewWith(some)).map(({ title }) => title);
    fc.assert(
      fc.property(names, (some) => {
        expect(titlesOf(some)).toEqual(titlesOf(PLAIN));
        for (const { message } of buildAnnotations(reviewWith(some))) {
          expectOnlyText(message);
          expect(message).not.toContain('\n');
        }
      }),
    );
  });
});
