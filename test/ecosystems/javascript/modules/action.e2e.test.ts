import { expect, test } from 'vitest';
import { runOnPullRequest } from '../../../support/action.js';

test('the action flags a new cycle at its line, with a remedy', async () => {
  const base = { 'package.json': '{}', 'ui/index.ts': "export * from './box';", 'ui/box.ts': '' };
  const { status, commands, comments } = await runOnPullRequest(base, {
    'ui/box.ts': "\nimport { gap } from '.';\ngap();",
  });
  expect(status).toBe(1);
  expect(commands.find(({ name }) => name === 'error').properties).toMatchObject({
    file: 'ui/box.ts',
    line: '2',
  });
  expect(comments[0].body).toContain('This is a barrel');
});
