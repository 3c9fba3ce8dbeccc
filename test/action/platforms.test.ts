// What can be checked on any system about Windows, about older versions of git, and about other servers.
import { win32 } from 'node:path';
import { expect, test } from 'vitest';
import { findOtherRepository } from '../../src/action/base/remote-url.js';
import { toCachePath } from '../../src/action/cache/transfer.js';
import { isWithin } from '../../src/action/runner/folders.js';
import { findStoreFolder } from '../../src/ecosystems/javascript/npm/store.js';
import { findGitOnWindows, Git, withGitConfig } from '../../src/snapshot/git.js';
import { cleanEnv } from '../support/environment.js';
import { makeFolder } from '../support/folder.js';
import { makeRepository } from '../support/repository.js';

const WORKSPACE = 'D:\\a\\project\\project';

test.each([
  ['D:\\a\\project\\project\\web', true],
  ['d:\\A\\project\\project', true],
  ['D:\\a\\project\\project-two', false],
  ['C:\\a\\project\\project', false],
  ['\\\\server\\share\\project', false],
  ['D:\\a\\project\\project\\.GIT\\hooks', false],
])('on Windows, %s is within the workspace: %s', (folder, expected) => {
  expect(isWithin(WORKSPACE, folder, win32)).toBe(expected);
});

test.each([
  ['D:\\a\\project\\project\\web\\.buildplan', './web/.buildplan'],
  ['D:\\a\\other\\.buildplan', 'D:\\a\\other\\.buildplan'],
  ['C:\\build\\.buildplan', 'C:\\build\\.buildplan'],
])('on Windows, %s is cached as %s', (folder, expected) => {
  expect(toCachePath(WORKSPACE, folder, win32)).toBe(expected);
});

test("on Windows, pnpm's store is on the project's drive", () => {
  const env = { LOCALAPPDATA: 'C:\\Users\\runner\\AppData\\Local' };
  expect(findStoreFolder('pnpm', env, 'win32', WORKSPACE, win32)).toBe('D:\\.pnpm-store');
  expect(findStoreFolder('pnpm', env, 'win32', 'c:\\project', win32)).toBe(
    `${env.LOCALAPPDATA}\\pnpm\\store`,
  );
});

test('on Windows, git is never taken from the current folder', () => {
  const env = { Path: '.;;tools;C:\\Windows;"C:\\Program Files\\Git\\cmd"' };
  expect(findGitOnWindows(env, (path) => !path.includes('Windows'))).toBe(
    'C:\\Program Files\\Git\\cmd\\git.exe',
  );
  expect(() => findGitOnWindows(env, () => false)).toThrow('git was not found');
});

test('git settings arrive unchanged, without the variables that git 2.30 ignores', () => {
  const env = withGitConfig(cleanEnv(), [['test.value', '']]);
  expect(Object.keys(env)).not.toContain('GIT_CONFIG_COUNT');
  const git = new Git(makeFolder(), env, [['test.value', "it's a=b \\ !"]]);
  expect(git.text(['config', '--get-all', 'test.value'])).toBe("\nit's a=b \\ !\n");
});

test('a trusted repository of another owner is read even where git ignores our safe.directory', () => {
  const folder = makeRepository({});
  const env = cleanEnv({ GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' });
  expect(new Git(folder, env).attempt(['rev-parse', 'HEAD'])).toBeUndefined();
  // An empty value clears the list, so this git knows as little of the setting as version 2.37 does.
  const trusting = new Git(folder, env, [['safe.directory', folder]]);
  expect(trusting.attempt(['rev-parse', 'HEAD'], { config: [['safe.directory', '']] })).toMatch(/^\w{40}$/);
});

test.each([
  ['https://git.example/Owner/Project.git', undefined],
  ['https://git.example/stranger/project', 'stranger/project'],
  ['git@git.example:stranger/project.git', 'stranger/project'],
  ['ssh://git@git.example:22/stranger/project', 'stranger/project'],
  ['https://mirror.example/stranger/project', undefined],
  ['C:\\mirrors\\project', undefined],
])('the remote %s is another repository: %s', (url, expected) => {
  const env = { GITHUB_SERVER_URL: 'https://git.example', GITHUB_REPOSITORY: 'owner/project' };
  expect(findOtherRepository(url, env)).toBe(expected);
});
