import { expect, test } from 'vitest';
import { makeFolder } from '../support/folder.js';
import { listPlans } from '../support/pipeline.js';

test('a problem in reading a file goes to the project that reads it, and to no other', async () => {
  const plans = await listPlans(
    makeFolder({
      'a/pubspec.yaml': 'name: a',
      'a/lib/a.dart': '',
      'b/package.json': '{}',
      'b/index.js': '/*\n<<<<<<< ours\n=======\n>>>>>>> theirs\n*/',
    }),
  );
  const codes = plans.map(({ ecosystem, problems }) => [ecosystem, problems.map(({ code }) => code)]);
  expect(Object.fromEntries(codes)).toEqual({ dart: [], js: ['merge-conflict'] });
});
