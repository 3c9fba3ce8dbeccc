import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  isPossibleWithoutIgnore,
  isSatisfied,
  parseBuildExpression,
} from '../../../src/ecosystems/go/source/constraints.js';
import { parseHeader } from '../../../src/ecosystems/go/source/header.js';

const TAGS = ['linux', 'cgo', 'ignore'];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...TAGS),
    tie('expression').map((inner) => `!(${inner})`),
    fc
      .tuple(tie('expression'), fc.constantFrom(' && ', '||'), tie('expression'))
      .map((parts) => parts.join('')),
  ),
}));

test("a build expression means what JavaScript's operators do", () => {
  fc.assert(
    fc.property(expression, fc.subarray(TAGS), (text, trueTags) => {
      const constraint = parseBuildExpression(text);
      const expected = new Function(...TAGS, `return ${text}`)(...TAGS.map((tag) => trueTags.includes(tag)));
      expect(isSatisfied(constraint, (tag) => trueTags.includes(tag))).toBe(expected);
      if (expected && !trueTags.includes('ignore')) expect(isPossibleWithoutIgnore(constraint)).toBe(true);
    }),
  );
});

test('imports are found with their lines, whatever lies between them', () => {
  const gap = fc.constantFrom('\n', ';', ' // import "no"\n', '\n/* import "no"\n) */ ');
  const spec = fc.tuple(fc.constantFrom('', '_ ', '. ', 'größe '), fc.constantFrom('"', '`'), gap);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), spec), { maxLength: 8 }), (declarations) => {
      let text = '/* package no */ package yes\n';
      const expected = declarations.map(([isGrouped, [alias, quote, after]], index) => {
        text += isGrouped ? 'import (\n' : 'import ';
        const line = text.split('\n').length;
        text += `${alias}${quote}p${index}${quote}${after}${isGrouped ? ')\n' : ''}`;
        return { importPath: `p${index}`, line };
      });
      const { packageName, imports, error } = parseHeader(`${text}var imports = \`import "no"\``);
      expect({ packageName, imports, error }).toEqual({ packageName: 'yes', imports: expected });
    }),
  );
});
