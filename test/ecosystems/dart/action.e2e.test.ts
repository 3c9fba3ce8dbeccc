import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startGitHub } from '../../support/action.js';
import { makeFolder, writeFiles } from '../../support/folder.js';

const PACKAGE = 'hosted/127.0.0.1/clay-1.0.0/pubspec.yaml';

test('the action flags a new cycle at its line, and carries the pub cache to the next job', async () => {
  const github = await startGitHub(
    {
      'buildplan.yml': 'options:\n  dart.package-cycles: fail\n',
      'pubspec.yaml': 'name: kiln\ndependencies:\n  clay: any\n',
      'pubspec.lock':
        'packages:\n  clay: {source: hosted, version: 1.0.0, description: {url: "https://127.0.0.1"}}\n',
      'lib/kiln.dart': "export 'src/oven.dart';\n",
      'lib/src/oven.dart': "import 'dart:io';\n",
    },
    { cache: 'v2' },
  );
  const pull = github.origin.openPull({
    'lib/src/oven.dart': "import 'dart:io';\n\nimport 'package:kiln/kiln.dart';\n",
  });
  const cache = makeFolder();
  const startJob = () => github.startJob(github.events.pullRequest(pull), { env: { PUB_CACHE: cache } });

  const first = startJob();
  const { status, outputs, commands } = await first.run();
  expect({ status, outputs }).toMatchObject({ status: 1, outputs: { verdict: 'fail', 'new-cycles': '1' } });
  expect(commands.find(({ name }) => name === 'error').properties).toMatchObject({
    file: 'lib/src/oven.dart',
    line: '3',
  });
  writeFiles(cache, { [PACKAGE]: 'name: clay', 'credentials.json': '{}' });
  await first.finish();
  expect(github.cache.keys()).toEqual([expect.stringContaining('-pub-whole-')]);

  writeFiles(cache, { hosted: null, 'credentials.json': null });
  await startJob().run();
  expect(existsSync(join(cache, PACKAGE))).toBe(true);
  expect(existsSync(join(cache, 'credentials.json'))).toBe(false);
});
