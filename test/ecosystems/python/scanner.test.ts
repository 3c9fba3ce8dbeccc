import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findImports } from '../../../src/ecosystems/python/syntax/file-imports.js';
import { formatModuleName } from '../../../src/ecosystems/python/syntax/import-statement.js';
import { decodeText } from '../../../src/snapshot/decode.js';
import { makeFolder } from '../../support/folder.js';
import { askPython, makeRandoms, minorVersion, type Random, skipsPython } from './python.js';

const IMPORTS = [
  'import a',
  'import a . b as c, d',
  'import größe, 名前 as n',
  'from.a import b',
  'from ... import c',
  'from . . a.b import(c as d, e,)',
  'from a import*',
  'from .import b',
  'from a.b \\\n  import c, \\\n d',
  "from a import (  # import x (\n  b,  # it's\n\n c\n)",
  'from imports.import_ import importer',
];
const OTHER_STATEMENTS = [
  '"""\nimport fake\n\\""" \'\'\'\n"""',
  "x = r'\\\\'; y = r\"\\\"\" '#', rb'''\nfrom a import fake'''",
  'x = "import \\\nfake"',
  'x = [\n1,  # ] "\n\n    2]',
  'x = yield_ if"{"else 1or"}"',
  'x = f"{{ {y!r:>{w}} {z:#x} }} \\N{EM DASH}" fr"\\{y}"',
  "x = f'''{\n[1][0]\n:\n} {(lambda: 1)()} {a != b} {c=}'''",
  'x = (yield\nfrom y)',
  'raise E from error',
  'match = case = lazy = {1: 2}',
  'match[1:]: int = lambda a=1: a',
  'important = "🙂"; from_ = 1',
  'x = 1 + \\\n2',
];
const SINCE_3_12 = [
  'x = f"{\'#\'}"',
  'x = f"{y["a"]} {f"{f"#"}"} {\n"\\n".join(z)  # it\'s }\n}"',
  'type X[T: int] = T',
];
const CONDITIONS = [
  'x',
  'TYPE_CHECKING',
  't.TYPE_CHECKING',
  'f(TYPE_CHECKING)',
  'True',
  '0',
  '__name__ == "__main__"',
  "'__main__' != __name__",
  '(y := {1: 2})',
  'x[1:]',
];
const CONTINUATIONS = [
  ['def f(a: "x:" = lambda: 1,\n      *b) -> {1: 2}'],
  ['async def f()'],
  ['class C(B, metaclass=M)'],
  ['with a as b, c'],
  ['for a in lambda: b', 'else'],
  ['while a', 'else'],
  ['try', 'except (A, B) as e', 'else', 'finally'],
];

function writeCondition(random: Random, depth = 0): string {
  const operand = () => writeCondition(random, depth + 1);
  const forms = [
    () => `not ${operand()}`,
    () => `(${operand()})`,
    () => `${operand()} and ${operand()}`,
    () => `${operand()} or ${operand()}`,
  ];
  return depth < 3 && random.below(2) === 0 ? random.pick(forms)() : random.pick(CONDITIONS);
}

function writeSimpleLine(random: Random) {
  const others = minorVersion >= 12 ? [...OTHER_STATEMENTS, ...SINCE_3_12] : OTHER_STATEMENTS;
  const statements = Array.from({ length: 1 + random.below(2) }, () =>
    random.pick(random.pick([IMPORTS, others])),
  );
  return (
    statements.join('; ') +
    random.pick(['', ';', '  # import fake \\', '\n# import fake', '\n \f', '\n\t  # "'])
  );
}

function writeBlock(random: Random, indent: string, step: string): string {
  const writeClause = (header: string, outer = indent) => {
    const body =
      random.below(3) === 0
        ? ` ${writeSimpleLine(random)}`
        : `  # note\n${writeBlock(random, outer + step, step)}`;
    return `${outer}${header}:${body}`;
  };
  const lines = Array.from({ length: 1 + random.below(3) }, () => {
    const choice = indent.length >= 3 * step.length ? 0 : random.below(6);
    if (choice < 3) return indent + writeSimpleLine(random);
    if (choice === 3)
      return random
        .pick(CONTINUATIONS)
        .map((header) => writeClause(header))
        .join('\n');
    if (choice === 4 && minorVersion >= 10)
      return `${indent}match x:\n${writeClause('case {"a": b} if c', indent + step)}`;
    const headers = [`if ${writeCondition(random)}`, `elif ${writeCondition(random)}`, 'else'];
    return headers
      .filter((_, index) => index === 0 || random.below(2) === 0)
      .map((header) => writeClause(header))
      .join('\n');
  });
  return lines.join('\n');
}

function writeProgram(random: Random) {
  const text =
    random.pick(['', '\ufeff']) +
    writeBlock(random, '', random.pick([' ', '    ', '\t'])) +
    random.pick(['', '\n']);
  return text.replaceAll('\n', random.pick(['\n', '\r\n']));
}

/** Describes a file as oracles/list_imports.py does. */
function describeFile(path: string) {
  const { imports, error } = findImports(decodeText(readFileSync(path)));
  if (error) return { errorLine: error.line };
  const statements = imports.filter(({ span }) => span.start !== undefined);
  return {
    imports: statements.flatMap(({ clauses, kind, span }) =>
      clauses.flatMap((clause) => {
        const start = `${span.line} ${kind === 'load' ? 'load' : 'later'}`;
        const module = formatModuleName(clause);
        const names = clause.names?.map(
          ({ name, alias }) => `${start} from ${module} ${name} as ${alias ?? 'None'}`,
        );
        return names ?? [`${start} import ${module} as ${clause.alias ?? 'None'}`];
      }),
    ),
  };
}

const BROKEN = [
  'x = "open',
  'x = (1,\n2',
  'x = [1)',
  'x = 1)',
  'x = $',
  'x = 1 \\ 2',
  'if x\n    pass',
  '  x = 1',
  'if x:\n        a\n    b',
  'from a import',
  'from a import b,',
  'import a b',
  'import .a',
  'x = f"{a"',
];

describe.skipIf(skipsPython)("beside CPython's ast", () => {
  test('generated programs have the same imports, on the same lines, at load or later', () => {
    const programs = makeRandoms(150).map(writeProgram);
    const files = Object.fromEntries(programs.map((text, index) => [`${index}.py`, text]));
    const folder = makeFolder(files);
    const answers = askPython('list_imports.py', Object.keys(files), folder);
    expect(answers.filter(({ errorLine }) => errorLine)).toEqual([]);
    for (const [index, text] of programs.entries())
      expect(describeFile(join(folder, `${index}.py`)), text).toEqual(answers[index]);
  });

  test('a syntax error is on the same line, and the imports around it are kept', () => {
    const programs = BROKEN.map((text) => `import before\n${text}\nimport after\n`);
    const files = Object.fromEntries(programs.map((text, index) => [`${index}.py`, text]));
    const answers = askPython('list_imports.py', Object.keys(files), makeFolder(files));
    for (const [index, text] of programs.entries()) {
      const { imports, error } = findImports(text);
      expect(error?.line, text).toBe(answers[index].errorLine);
      expect(
        imports.map(({ clauses }) => clauses[0].parts[0]),
        text,
      ).toEqual(['before', 'after']);
    }
  });

  // TREE_LIST names a file that lists real Python files, one to a line.
  test.runIf(process.env.TREE_LIST)('real files have the same imports', { timeout: 900_000 }, () => {
    const paths = readFileSync(process.env.TREE_LIST, 'utf8').trim().split('\n');
    const answers = askPython('list_imports.py', paths, '.');
    for (const [index, path] of paths.entries()) {
      if (answers[index].imports) expect.soft(describeFile(path), path).toEqual(answers[index]);
    }
  });
});

test('a span is the whole statement in the decoded text', () => {
  const text = 'x = "🙂"; from a import (\n  b,\n)  # note\n';
  const [{ span }] = findImports(text).imports;
  expect(text.slice(span.start, span.end)).toBe('from a import (\n  b,\n)');
});

test('each weak import has its kind', () => {
  const text =
    'lazy import a\nlazy from a import b\nif TYPE_CHECKING: import a\ndef f(): import a\nimport_module("a.b")\nimport_module(f"a.{b}")';
  expect(findImports(text).imports.map(({ kind }) => kind)).toEqual([
    'deferred',
    'deferred',
    'type',
    'deferred',
    'deferred',
  ]);
});

test.each([
  ['brackets', '('.repeat(100_000)],
  ['f-strings', 'f"{'.repeat(100_000)],
  ['blocks', 'if x: '.repeat(100_000)],
  ['a condition', `if ${'('.repeat(100_000)}TYPE_CHECKING${')'.repeat(100_000)}: import a`],
  ['a null byte', 'import a\n\0'],
])('too much of %s is a syntax error', (_name, text) => {
  expect(findImports(text).error).toBeDefined();
});
