// The rules for Windows and macOS, checked on any system by naming the platform.
import { expect, test } from 'vitest';
import { hashVariables } from '../../src/tasks/engine/observations.js';
import {
  chooseTemporaryFolder,
  createSocketAddress,
  prependToPath,
  toProjectPath,
} from '../../src/tasks/shell/platform.js';
import { retryWhileInUse } from '../../src/tasks/store/file-operations.js';
import { isSameVersion, toLinkVersion } from '../../src/tasks/store/hashes.js';
import { mayBeOutput } from '../../src/tasks/store/safe-paths.js';

test('a Windows path becomes a project path, whatever its case', () => {
  expect(toProjectPath('C:\\Work\\app', 'c:\\work\\APP\\gen\\a.h', 'win32')).toBe('gen/a.h');
  expect(toProjectPath('\\\\host\\share\\app', '\\\\host\\share\\app\\a', 'win32')).toBe('a');
  expect(toProjectPath('C:\\Work\\app', 'C:\\Work\\other', 'win32')).toBe('../other');
  expect(() => toProjectPath('C:\\Work', 'D:\\Work\\a', 'win32')).toThrow('on another drive');
});

test('the launcher joins the PATH under each spelling that Windows uses', () => {
  expect(prependToPath({ Path: 'C:\\a' }, 'C:\\t', 'win32')).toEqual({ Path: 'C:\\t;C:\\a' });
  expect(prependToPath({ Path: 'x', PATH: 'y' }, 't', 'win32')).toEqual({ Path: 't;y', PATH: 't;y' });
  expect(prependToPath({ Path: 'x', PATH: '/a' }, '/t', 'darwin')).toEqual({ Path: 'x', PATH: '/t:/a' });
});

test.skipIf(process.platform === 'win32')("a socket's path fits the limit of macOS", () => {
  for (const length of [50, 81, 82, 200]) {
    const folder = `${chooseTemporaryFolder('/'.padEnd(length, 'x'), 'darwin')}/buildplan-XXXXXX`;
    expect(createSocketAddress(folder, 'darwin').length).toBeLessThanOrEqual(103);
  }
  expect(createSocketAddress('C:\\t', 'win32')).toMatch(/^\\\\\.\\pipe\\buildplan-/);
});

test.each(['a\\..\\..\\b', 'C:/a', 'a:stream', '.git./config', 'GIT~1/config', 'BUILDP~1/v1', 'dist/NUL'])(
  '%s is a possible output only outside Windows',
  (path) => {
    expect([mayBeOutput(path, 'win32'), mayBeOutput(path, 'linux')]).toEqual([false, true]);
  },
);

test("Windows ignores the executable bit, the separators of a link's target and the case of a variable", () => {
  expect([isSameVersion('ab+x', 'ab', 'win32'), isSameVersion('ab+x', 'ab', 'linux')]).toEqual([true, false]);
  expect(toLinkVersion('..\\a', 'win32')).toBe(toLinkVersion('../a', 'linux'));
  const changes = (platform: string) =>
    hashVariables({ Mode: '1' }, 'MODE', platform) !== hashVariables({ Mode: '2' }, 'MODE', platform);
  expect([changes('win32'), changes('linux')]).toEqual([true, false]);
});

test('a rename over an open file is retried only on Windows', () => {
  const failTwice = () => {
    let calls = 0;
    return () => {
      calls++;
      if (calls <= 2) throw Object.assign(new Error('in use'), { code: 'EPERM' });
    };
  };
  expect(() => retryWhileInUse(failTwice(), 'win32')).not.toThrow();
  expect(() => retryWhileInUse(failTwice(), 'linux')).toThrow('in use');
});
