import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseLock } from '../../../../src/ecosystems/javascript/npm/locks/parse.js';
import type { Files } from '../../../support/folder.js';
import { reviewRepository } from '../../../support/pipeline.js';
import { makeRepository } from '../../../support/repository.js';

const manifest = (name: string, dependencies: object) => ({
  [`packages/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', dependencies }),
});

/** `a` installs `pad`, which installs `deep`. `b` links `a`. `c` installs `other`. */
const packagesLinking = (range: string) => ({
  ...manifest('a', { pad: '^1.0.0' }),
  ...manifest('b', { a: range }),
  ...manifest('c', { other: '^1.0.0' }),
});
const root = (packageManager: string) => ({
  'package.json': JSON.stringify({ name: 'root', workspaces: ['packages/*'], packageManager }),
});

const LOCKS: Record<string, { files: Files; name: string; text(deep: string): string }> = {
  npm: {
    files: { ...root('npm@11.0.0'), ...packagesLinking('*') },
    name: 'package-lock.json',
    text: (deep) =>
      JSON.stringify({
        lockfileVersion: 3,
        packages: {
          '': {},
          'node_modules/a': { resolved: 'packages/a', link: true },
          'node_modules/deep': { version: '9.0.0' },
          'node_modules/other': { version: '1.0.0', dependencies: { deep: '^9.0.0' } },
          'node_modules/pad': { version: '1.0.0', dependencies: { deep: '^1.0.0' } },
          'node_modules/pad/node_modules/deep': { version: deep },
          'packages/a': { dependencies: { pad: '^1.0.0' } },
          'packages/b': { dependencies: { a: '*' } },
          'packages/c': { dependencies: { other: '^1.0.0' } },
        },
      }),
  },
  pnpm: {
    files: {
      ...root('pnpm@10.0.0'),
      'pnpm-workspace.yaml': 'packages: [packages/*]',
      ...packagesLinking('workspace:*'),
    },
    name: 'pnpm-lock.yaml',
    text: (deep) => `lockfileVersion: '9.0'
importers:
  .: {}
  packages/a: { dependencies: { pad: { specifier: ^1.0.0, version: 1.0.0 } } }
  packages/b: { dependencies: { a: { specifier: 'workspace:*', version: 'link:../a' } } }
  packages/c: { dependencies: { other: { specifier: ^1.0.0, version: 1.0.0 } } }
packages: { deep@${deep}: {}, other@1.0.0: {}, pad@1.0.0: {} }
snapshots: { deep@${deep}: {}, other@1.0.0: {}, pad@1.0.0: { dependencies: { deep: ${deep} } } }
`,
  },
  'Yarn 1': {
    files: { ...root('yarn@1.22.22'), ...packagesLinking('*') },
    name: 'yarn.lock',
    text: (deep) => `# yarn lockfile v1

deep@^1.0.0, "deep@>= 1":
  version "${deep}"

other@^1.0.0:
  version "1.0.0"

pad@^1.0.0:
  version "1.0.0"
  dependencies:
    deep "^1.0.0"
`,
  },
  'Yarn 4': {
    files: { ...root('yarn@4.0.0'), ...packagesLinking('workspace:*') },
    name: 'yarn.lock',
    text: (deep) => `__metadata:
  version: 8
"root@workspace:.": { resolution: "root@workspace:." }
"a@workspace:*, a@workspace:packages/a": { resolution: "a@workspace:packages/a", dependencies: { pad: "npm:^1.0.0" } }
"b@workspace:packages/b": { resolution: "b@workspace:packages/b", dependencies: { a: "workspace:*" } }
"c@workspace:packages/c": { resolution: "c@workspace:packages/c", dependencies: { other: "npm:^1.0.0" } }
"deep@npm:^1.0.0": { version: ${deep}, resolution: "deep@npm:${deep}" }
"other@npm:^1.0.0": { version: 1.0.0, resolution: "other@npm:1.0.0" }
"pad@npm:^1.0.0": { version: 1.0.0, resolution: "pad@npm:1.0.0", dependencies: { deep: "npm:^1.0.0" } }
`,
  },
  Bun: {
    files: { ...root('bun@1.2.0'), ...packagesLinking('workspace:*') },
    name: 'bun.lock',
    text: (deep) => `{ "lockfileVersion": 1,
  "workspaces": { "": {}, "packages/a": { "name": "a", "dependencies": { "pad": "^1.0.0" } },
    "packages/b": { "name": "b", "dependencies": { "a": "workspace:*" } },
    "packages/c": { "name": "c", "dependencies": { "other": "^1.0.0" } }, },
  "packages": { "a": ["a@workspace:packages/a"], "b": ["b@workspace:packages/b"], "c": ["c@workspace:packages/c"],
    "deep": ["deep@${deep}", "", {}, ""], "other": ["other@1.0.0", "", {}, ""],
    "pad": ["pad@1.0.0", "", { "dependencies": { "deep": "^1.0.0" } }, ""], } }`,
  },
};

describe.each(Object.entries(LOCKS))('%s', (_, { files, name, text }) => {
  const affectedBy = async (changed: string) => {
    const { projects } = await reviewRepository(
      makeRepository({ ...files, [name]: text('1.0.0') }, { [name]: changed }),
    );
    return [...projects[0].affected.keys()];
  };

  test('a new version deep in the lock file affects the packages that install it, and their users', async () => {
    expect(await affectedBy(text('1.0.1'))).toEqual(['a', 'b']);
  });

  test('other line ends affect nothing', async () => {
    expect(await affectedBy(`${text('1.0.0')}\n`.replaceAll('\n', '\r\n'))).toEqual([]);
  });

  test('a lock file that cannot be read affects everything', async () => {
    expect(await affectedBy('{ [ broken')).toEqual(['a', 'b', 'c']);
  });
});

test('a lock file with any piece cut out is read without throwing', () => {
  const manifests = { requests: new Map(), memberFolders: new Map(), resolutions: [] };
  const managers = { npm: 'npm', pnpm: 'pnpm', 'Yarn 1': 'yarn', 'Yarn 4': 'berry', Bun: 'bun' } as const;
  fc.assert(
    fc.property(fc.constantFrom(...Object.keys(LOCKS)), fc.nat(600), fc.nat(40), (kind, start, length) => {
      const whole = LOCKS[kind].text('1.0.0');
      const lock = parseLock(managers[kind], whole.slice(0, start) + whole.slice(start + length), manifests);
      if (length === 0 || lock) expect(lock.packages).toBeInstanceOf(Map);
    }),
    { numRuns: 500 },
  );
});
