// This generates random TypeScript in which imported names appear as values, as types, as locals and as mere text.
import fc from 'fast-check';

const NAMES = ['A', 'B', 'C', 'dee', 'type'];
const name = fc.constantFrom(...NAMES);

type Slots = Record<'N' | 'C' | 'T' | 'E' | 'S', fc.Arbitrary<string>>;

/**
 * Picks one of the templates, and fills each `§N`, `§C`, `§T`, `§E` and `§S` with a name, component, type,
 * expression or statement.
 */
function oneOf(slots: Partial<Slots>, templates: string[]) {
  return fc.constantFrom(...templates).chain((template) => {
    const parts = template.split(/§(\w)/).map((part, index) => (index % 2 ? slots[part] : fc.constant(part)));
    return fc.tuple(...parts).map((filled) => filled.join(''));
  });
}

// biome-ignore format: a list of templates
const TYPES = [
  '§N<§T>', '(§T)[]', '[§T, §T?]', '{ §N: §T; m(§N: §T): §T }', '((§N: §T) => §T)', '(§T | §T)', 'keyof (§T)',
  '(§N extends (§T) ? §T : §T)', '`a${§T}`', '{ [K in §N]?: §T }', '(new <U>(u: U) => §T)', '§N.Inner[§T]',
];
// biome-ignore format: a list of templates
const EXPRESSIONS = [
  '(§E)(§E)', '(§E).§N', '[§E, ...§E]', '({ §N })', '({ §N: §E })', '({ [§E]: 1, §N() { §S } })', '(§E ? §E : §E)',
  '((§E) as §T)', '((§E) satisfies §T)', 'f<§T>(§E)', '(1 < §N) > (§E)', '(§N => (§E))', '((p: §T): §T => (§E))',
  '(async <U,>({ §N }, q = §E) => { §S })', '(function §N() { §S })', '(function () { §S })()', '(() => { §S })()',
  '`§N ${§E} \\` §N`', '(§E) / 2 / (§E)', '(class §N { m() { §S } })', 'new (§E)<§T>()', '(§E)!?.[§E]', 'typeof (§E)',
];
// biome-ignore format: a list of templates
const JSX = [
  '(<§C p={§E} />)', "(<div §N=\"§N\\\">it's §N // `{§E}</div>)", '(<><dee.Part<§T> {...§E}>§N</dee.Part></>)',
  '(<a b=<§C /> >{/* §N */}</a>)',
];
// biome-ignore format: a list of templates
const STATEMENTS = [
  'f(§E);', 'x = §E\n', '{ let v: §T = §E; }', '{ §S const §N = 1; }', '{ const { k: [§N = §E] } = o; §S }',
  'if (§E) /§N"/.test(s); else { §S }', 'for (const §N of §E) { §S }', 'try { §S } catch (§N) { §S }',
  '{ function g<U extends §T>(§N: §T): §T { §S } }', '(function () { { var §N; } §S });', 'switch (§E) { case §E: §S }',
  '{ class K extends (§E) implements §N { p: §T = §E; static q = §E; get §N(): §T { §S } } }',
  '{ interface I extends §N { p: §T } }', '{ type U = §T; }', '/* §N( */ // import "./no"\n', 'L: while (§E) { break L }',
];
// biome-ignore format: a list of templates
const IMPORTS = [
  "import { § } from './§';", "import § from './§'\n", "import * as § from './§';", "import{x as §}from'./§';",
  "import { type § } from './§';", "import type { § } from './§';", "import § = require('./§');",
];

export function anyProgram(hasJsx: boolean) {
  const { S } = fc.letrec<Record<'T' | 'E' | 'S', string>>((tie) => {
    const slots = { N: name, C: fc.constantFrom('A', 'B', 'C'), T: tie('T'), E: tie('E'), S: tie('S') };
    const nested = (leaves: string[], templates: string[]) =>
      fc.oneof({ maxDepth: 3, depthIdentifier: 'code' }, oneOf(slots, leaves), {
        arbitrary: oneOf(slots, templates),
        weight: 3,
      });
    const leaves = [
      '§N',
      '1',
      '0',
      "'§N'",
      '/[/]§N/g',
      "require('./r§N')",
      "import('./d§N')",
      "o.require('./no')",
    ];
    return {
      T: nested(['§N', 'typeof §N', 'string', "import('./t§N').X"], TYPES),
      E: nested(leaves, [...EXPRESSIONS, ...(hasJsx ? JSX : ['(<§T>(§E))'])]),
      S: nested([';', 'f(§N);'], STATEMENTS),
    };
  });
  const imports = fc.tuple(
    ...NAMES.map((own) => fc.constantFrom(...IMPORTS).map((form) => form.replaceAll('§', own))),
  );
  // Enough trailing code for the reader to stop early.
  const rest = `export {};\n${'f(0);\n'.repeat(100)}`;
  return fc
    .tuple(imports, fc.array(S, { minLength: 1, maxLength: 3 }), fc.nat(NAMES.length))
    .map(([lines, code, above]) =>
      [...lines.slice(0, above), ...code, ...lines.slice(above), rest].join('\n'),
    );
}
