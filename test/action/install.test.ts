import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { CacheService } from '../../src/action/cache/cache.js';
import { installWithPackageCaches } from '../../src/action/cache/package-caches.js';
import { configure } from '../../src/projects/planning-context.js';
import { openWorkingTree } from '../../src/snapshot/working-tree.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder, writeFiles } from '../support/folder.js';

test.each([
  ['true', true, ['restore', 'install', 'save']],
  ['true', false, ['restore', 'install']],
  ['false', true, ['install']],
] as const)(
  'with "cache: %s", an install that returns %s makes the calls %j',
  async (mode, succeeds, expected) => {
    const silenced = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    onTestFinished(() => silenced.mockRestore());
    const store = join(makeFolder(), 'store');
    const host = { env: cleanEnv({ YARN_CACHE_FOLDER: store }), warn() {}, progress() {} };
    const project = makeFolder({ 'package.json': '{}', 'yarn.lock': '', 'index.js': '' });
    const planning = await configure(await openWorkingTree(project, host), {}, host);
    const calls: string[] = [];
    const service = {
      host,
      isUsable: () => true,
      restore: async () => void calls.push('restore'),
      save: async () => calls.push('save') > 0,
    };
    const result = await installWithPackageCaches(
      service as unknown as CacheService,
      planning,
      mode,
      async () => {
        calls.push('install');
        writeFiles(store, { 'v6/package': '' });
        return succeeds;
      },
    );
    expect({ result, calls }).toEqual({ result: succeeds, calls: expected });
  },
);
