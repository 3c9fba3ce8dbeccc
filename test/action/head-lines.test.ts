import { expect, test } from 'vitest';
import { findLineAfterPatch } from '../../src/action/base/head-lines.js';
import { ELM_APP } from '../support/elm.js';
import { openPull } from './changes.js';

test('a line moves with what is added and taken above it', () => {
  const patch =
    '@@ -0,0 +1,2 @@\n+a\n+b\n@@ -2 +3,0 @@\n-c\n@@ -4,0 +6 @@\n+@@ -1,9 +1 @@\n@@ -6,2 +8 @@\n-d\n-e\n+f';
  const lines = [1, 2, 3, 4, 5, 6, 7, 8].map((line) => findLineAfterPatch(patch, line));
  expect(lines).toEqual([3, undefined, 4, 5, 7, undefined, undefined, 9]);
});

test('the link and the annotation give the line at the head, when main has shifted it in the test merge', async () => {
  const api = ELM_APP['src/Api.elm'];
  const { origin, pull, run, github } = await openPull({
    'src/Api.elm': api.replace('Util\n', 'Util\nimport Page\n'),
  });
  origin.push({ 'src/Api.elm': `-- One\n-- Two\n${api}` });
  origin.remerge(pull);
  const { commands } = await run();
  expect(commands.find(({ name }) => name === 'error')?.properties).toMatchObject({
    file: 'src/Api.elm',
    line: '4',
  });
  expect(github.api.comments[0].body).toContain(
    `[\`src/Api.elm:4\`](${github.serverUrl}/owner/project/blob/${pull.head}/src/Api.elm#L4)`,
  );
});
