import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createLineFinder, findConflict } from '../../src/common/documents/lines.js';
import { matchGlobs, matchGlobsAndContents } from '../../src/common/globs/globs.js';
import { compareText, sorted } from '../../src/common/order.js';
import { foldersUpFrom, isInside, joinPath, relativePath } from '../../src/common/paths.js';
import { suggest } from '../../src/common/suggest.js';
import { escapeLogLine } from '../../src/common/wording.js';

test('text sorts as its UTF-8 bytes do', () =>
  fc.assert(
    fc.property(
      fc.array(fc.string({ unit: fc.constantFrom('a', 'Z', '_', 'é', '\uffee', '😀', '😁') })),
      (texts) => {
        const byBytes = [...texts].sort((left, right) =>
          Buffer.compare(Buffer.from(left), Buffer.from(right)),
        );
        expect(sorted(texts)).toEqual(byBytes);
        expect([...texts].sort(compareText)).toEqual(byBytes);
      },
    ),
  ));

test('lines are found in any order', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', '\n') }), fc.array(fc.nat(12)), (text, offsets) => {
      const lineAt = createLineFinder(text);
      for (const offset of offsets) expect(lineAt(offset)).toBe(text.slice(0, offset).split('\n').length);
    }),
  ));

test('a conflict needs all three markers', () => {
  expect(findConflict('a\n<<<<<<< ours\nb\n=======\nc\n>>>>>>> theirs\n')).toBe(2);
  expect(findConflict('<<<<<<< ours\n=======\n>>>>>>> theirs')).toBe(1);
  expect(findConflict('Title\n=======\n<<<<<<< quoted\n')).toBeUndefined();
});

describe('paths', () => {
  const paths = fc.array(fc.constantFrom('a', 'ab', 'b'), { maxLength: 4 }).map((parts) => parts.join('/'));

  test('a relative path leads back to where it points', () =>
    fc.assert(
      fc.property(paths, paths, (folder, path) => {
        expect(joinPath(folder, relativePath(folder, path))).toBe(path);
        expect(isInside(folder, path)).toBe(foldersUpFrom(path).includes(folder));
      }),
    ));

  test('joining tidies', () => {
    expect([joinPath('a', './b/'), joinPath('a', '..'), joinPath('', '../x')]).toEqual(['a/b', '', '../x']);
  });
});

test('globs see dot files, take negations in order, and can cover a folder', () => {
  const files = ['gen/a.ts', 'gen/.b.ts', 'gen/keep.ts', 'general.ts'];
  expect(files.filter(matchGlobs(['./gen/*', '!gen/keep.ts']))).toEqual(['gen/a.ts', 'gen/.b.ts']);
  expect(files.filter(matchGlobs(['gen']))).toEqual([]);
  expect(files.filter(matchGlobsAndContents(['gen/']))).toEqual(files.slice(0, 3));
});

test('a suggestion is the near spelling, or else the choices', () => {
  expect(suggest('new-cycles', ['new-cycle', 'problem'])).toBe('Did you mean "new-cycle"?');
  expect(suggest('everything', ['all', 'affected'])).toBe('Choose from: all, affected.');
});

test('an escaped log line holds no command for a terminal or a runner', () =>
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(':', '::', '#', '##[', '[', ' ', '\n', '\r', '\u001b', 'error') }),
      (text) => {
        expect(escapeLogLine(text)).not.toMatch(/^\s*::|##\[|\p{Cc}/u);
      },
    ),
  ));
