import { execFile } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI } from './support/bundle.js';
import { readAllCases } from './support/cases.js';
import { cleanEnv } from './support/environment.js';
import { makeFolder } from './support/folder.js';

// test/cases/README.md describes these functions.
const PRELUDE = `
set -eo pipefail
trap 'echo "This failed: $BASH_COMMAND" >&2' ERR
commit() { git add --all && git commit --quiet --allow-empty --message change; }
is() { [ "$1" = "$2" ] || { echo "Expected '$2', but got '$1'" >&2; return 1; }; }
exits() { local wanted=$1 status=0; shift; "$@" || status=$?; is "$status" "$wanted"; }
holds() { node --eval "const j = JSON.parse(fs.readFileSync(0)); assert(eval(process.argv[1]), process.argv[1])" "$1"; }
selected() {
  buildplan matrix --base main --select affected --json --offline "$@" |
    node --print "JSON.parse(fs.readFileSync(0)).matrix.include.flatMap((job) => job.units).sort().join(' ')"
}
git init --quiet --initial-branch=main && commit && git checkout --quiet -b topic
`;

const scenarios = readAllCases().filter(({ scenario }) => scenario !== undefined);

test.skipIf(process.platform === 'win32').each(scenarios.map((found) => [found.name, found]))(
  '%s',
  async (_name, { files, scenario }) => {
    const home = makeFolder({
      ...files,
      '.gitconfig': '[user]\nname = test\nemail = test@example.invalid\n',
      'bin/buildplan': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    });
    chmodSync(join(home, 'bin/buildplan'), 0o755);
    const env = cleanEnv({
      HOME: home,
      PATH: join(home, 'bin') + delimiter + process.env.PATH,
      npm_config_update_notifier: 'false',
      npm_config_offline: 'true',
    });
    const { error, stderr } = await new Promise((resolve) => {
      execFile(
        'bash',
        ['-c', PRELUDE + scenario],
        { cwd: join(home, 'project'), env },
        (error, _out, stderr) => resolve({ error, stderr }),
      );
    });
    expect(error?.code ?? 0, stderr).toBe(0);
  },
);
