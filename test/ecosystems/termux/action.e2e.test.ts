import { expect, test } from 'vitest';
import { runOnPullRequest } from '../../support/action.js';
import { makePackage, TREE } from './tree.js';

test('the action flags a new cycle at its line', async () => {
  const change = makePackage('lib', '', 'TERMUX_PKG_BUILD_DEPENDS="alone,\n  app-static"');
  const { status, commands } = await runOnPullRequest(TREE, change);
  expect(status).toBe(1);
  expect(commands.find(({ name }) => name === 'error').properties).toMatchObject({
    file: 'packages/lib/build.sh',
    line: '4',
  });
});
