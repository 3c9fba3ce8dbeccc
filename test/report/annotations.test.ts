import { expect, it } from 'vitest';
import { buildAnnotations } from '../../src/report/code-scanning/annotations.js';
import { CHANGES, reviewTestChange } from '../support/changes.js';
import { reviewGraphs } from '../support/reports/reviews.js';

it('marks the line that closed a cycle, with the loop and the remedy', async () => {
  expect(buildAnnotations(await reviewTestChange(CHANGES['new-cycle']))).toEqual([
    {
      level: 'error',
      title: 'New cycle of 3 modules',
      message: expect.stringMatching(
        /^This import closes a loop: Util —new→ Page → Api → Util\. To fix it, remove this import\. Elm /,
      ),
      path: 'src/Util.elm',
      line: 3,
    },
  ]);
});

it('names each edge of a longer fix', () => {
  const review = reviewGraphs({ a: ['b', 'c'], b: [], c: [] }, { a: ['b', 'c'], b: ['a'], c: ['a'] });
  expect(buildAnnotations(review)[0].message).toContain(
    'remove 2 imports: b imports a at b.x:1 and c imports a at c.x:1.',
  );
});

it('says nothing of old debt', () => {
  expect(buildAnnotations(reviewGraphs({ a: ['a'] }, { a: ['a'], b: [] }))).toEqual([]);
});

it('gives no path for a file outside the repository', () => {
  const [annotation] = buildAnnotations(reviewGraphs({ '../a': [] }, { '../a': ['../a'] }));
  expect(Object.keys(annotation)).toEqual(['level', 'title', 'message']);
});
