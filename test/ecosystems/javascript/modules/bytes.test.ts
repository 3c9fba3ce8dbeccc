import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCompilerSettings } from '../../../../src/ecosystems/javascript/modules/config/dialect.js';
import { scan, scanBytes } from '../../../../src/ecosystems/javascript/modules/scan.js';
import { decodeText } from '../../../../src/snapshot/decode.js';

const COMPILER = readCompilerSettings(undefined);

/** Padding of any length moves the other pieces across the edges of the parser's blocks. */
const anyPadding = fc
  .array(fc.constantFrom('a', ' ', '\t', '*', '<', 'é', '漢', '😀'), { maxLength: 40, size: 'max' })
  .map((characters) => characters.join(''));
const anyFiller = fc.tuple(anyPadding, fc.nat(3)).map(([padding, form]) => {
  const word = `w${padding.replace(/[\s*<😀]/gu, '_')}`;
  return [`// ${padding}`, `/*${padding}*/`, `"\\"${padding}";`, `${' '.repeat(padding.length)}${word};`][
    form
  ];
});
const anyLines = fc.array(fc.oneof(anyFiller, fc.constantFrom("import './x';", "require('./x');")), {
  maxLength: 30,
  size: 'max',
});

test('imports are found on their lines, from bytes as from text, and also when the parser may stop early', () => {
  let readFromBytes = 0;
  fc.assert(
    fc.property(anyLines, fc.constantFrom('\n', '\r\n', '\r'), fc.boolean(), (lines, lineEnd, hasMark) => {
      const bytes = Buffer.from((hasMark ? '\ufeff' : '') + lines.join(lineEnd));
      const expected = lines.flatMap((line, index) => (line.includes('./x') ? [index + 1] : []));
      const fromText = scan('a.ts', decodeText(bytes), COMPILER);
      expect([fromText.error, fromText.imports.map(({ line }) => line)]).toEqual([undefined, expected]);
      const fromBytes = scanBytes('a.ts', bytes, COMPILER, () => true);
      if (!fromBytes) return;
      readFromBytes++;
      expect(fromBytes.imports).toEqual(fromText.imports);
    }),
    { numRuns: 500 },
  );
  expect(readFromBytes).toBeGreaterThan(400);
});

test('a conflict marker at any offset leaves the file to the decoder that reports it', () => {
  for (let length = 0; length < 40; length++) {
    const text = `//${'a'.repeat(length)}\n<<<<<<< ours\n`;
    expect(scanBytes('a.ts', Buffer.from(text), COMPILER)).toBeUndefined();
  }
});

test.each(['\u2028', '\u2029'])(
  'a line comment ends at the separator %j, as it does in Node',
  (separator) => {
    const { imports, error } = scan('a.js', `let a // 漢${separator}import './x';`, COMPILER);
    expect([error, imports.map(({ specifier }) => specifier)]).toEqual([undefined, ['./x']]);
  },
);
