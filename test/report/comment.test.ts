import { describe, expect, it } from 'vitest';
import { scheduleReview } from '../../src/pipeline/schedule.js';
import { hasNews, renderMarkdown } from '../../src/report/markdown/comment.js';
import {
  CHANGES,
  elmHome,
  makeChangeRepository,
  reviewTestChange,
  reviewWithoutBase,
} from '../support/changes.js';
import { open, reviewRepository } from '../support/pipeline.js';
import { CONTEXT, reviewGraphs } from '../support/reports/reviews.js';

const NOTHING_TO_TELL = ['quiet', 'tightened-cycle', 'waived-depth', 'packages'];

function expectComment(name: string, review, context = {}) {
  const markdown = renderMarkdown(review, { ...CONTEXT, ...context }, 65_000);
  return expect(`${markdown}\n`).toMatchFileSnapshot(`snapshots/comments/${name}.md`);
}

describe('the comment', () => {
  it.each(Object.entries(CHANGES))('for the change "%s"', async (name, change) => {
    const review = await reviewTestChange(change);
    await expectComment(name, review);
    expect(hasNews(review)).toBe(!NOTHING_TO_TELL.includes(name));
  });

  it('says loudly that the base is missing, and calls no cycle new', async () => {
    await expectComment('missing-base', await reviewWithoutBase('The commit could not be fetched.'));
  });

  it('describes the plan when the event has no base', async () => {
    await expectComment('no-base', await reviewWithoutBase(), { reproduce: ['plan'] });
  });

  it('folds the stages away', async () => {
    const folder = makeChangeRepository(CHANGES.quiet);
    const given = { stages: 1, maxJobs: 1 };
    const env = elmHome();
    const review = await reviewRepository(folder, given, env);
    const schedule = scheduleReview(await open(folder, given, env), review);
    expect(renderMarkdown(review, { ...CONTEXT, schedule }, 65_000)).toMatch(
      /<details><summary>Stages: 1, with 1 job for 4 units<\/summary>\n\n.*\n.*\n\| 1 \| 1 \| 4 \| \d+ \|\n\n<\/details>/,
    );
  });

  it('shortens paths in a loop only as far as they stay distinct', () => {
    const one = 'app/web/util.ts';
    const other = 'app/api/util.ts';
    const barrel = 'app/core/src/index.ts';
    const base = { [one]: [other], [other]: [barrel], [barrel]: [] };
    const review = reviewGraphs(base, { ...base, [barrel]: [one] });
    expect(renderMarkdown(review, { reproduce: [] }, 65_000)).toContain(
      '> `core/src/index.ts` **—new→** `web/util.ts` → `api/util.ts` → `core/src/index.ts`',
    );
  });

  it('quotes the arguments of the command for a shell', () => {
    const reproduce = ['diff', '--exclude', 'src/**', '--path', "it's here"];
    expect(renderMarkdown(reviewGraphs({}, {}), { reproduce }, 65_000)).toContain(
      "buildplan diff --exclude 'src/**' --path 'it'\\''s here'\n",
    );
  });
});
