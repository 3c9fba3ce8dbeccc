// Examples of the comment for JavaScript projects. The snapshots show what a reviewer sees.
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../src/report/markdown/comment.js';
import { reviewRepository } from '../support/pipeline.js';
import { CONTEXT } from '../support/reports/reviews.js';
import { makeRepository } from '../support/repository.js';

const APP = {
  'package.json': '{ "type": "module" }',
  'src/page.js': "import './api.js';",
  'src/api.js': "import './util.js';",
  'src/util.js': '',
};

const EXAMPLES = {
  'legal-cycle': {
    base: { 'test/fixtures/a.js': "import './b.js';", 'test/fixtures/b.js': '' },
    change: { 'test/fixtures/b.js': "import './a.js';" },
  },
  'loop-beside-a-waiver': {
    base: {
      'buildplan.yml': 'waivers:\n  - { from: src/util.js, to: src/page.js, reason: Until the split }',
      'src/util.js': "import './page.js';",
    },
    change: { 'src/api.js': "import './util.js';\nimport './page.js';" },
  },
  'incomplete-graph': { base: {}, change: { 'src/util.js': "import '~shared/format';" } },
};

test.each(Object.entries(EXAMPLES))('the comment for "%s"', async (name, { base, change }) => {
  const review = await reviewRepository(makeRepository({ ...APP, ...base }, change));
  await expect(renderMarkdown(review, CONTEXT, 65_000)).toMatchFileSnapshot(
    `snapshots/javascript/${name}.md`,
  );
});
