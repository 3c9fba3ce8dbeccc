import { expect, test } from 'vitest';
import { cliJson } from '../../support/cli.js';
import { makeFolder } from '../../support/folder.js';
import { askPython, makeRandoms, minorVersion, type Random, skipsPython } from './python.js';

const MODULES = ['', '.a', '.b', '.sub', '.sub.c', '_top'];
const PACKAGES = ['', '.sub'];

/** Module number 3 binds the names `n3a` and `n3b`. */
const nameIn = (index: number, random: Random) => `n${index}${random.pick(['a', 'b'])}`;

function writeRead(value: string, random: Random) {
  return random.pick([
    `value = ${value}`,
    `value = [1, {"k": str(\n  ${value})}]`,
    `value = f"{${value}!r:>9}"`,
    `def f(a, b=${value}): pass`,
    `def f(a: ${value} = 1) -> None: pass`,
    `class C:\n  field = ${value}`,
    `if ${value}: pass`,
    `@(lambda value: id)(${value})\nclass C: pass`,
    `try:\n  value = ${value}\nexcept ${random.pick(['AttributeError', 'ImportError', '(KeyError, Exception)'])}:\n  pass`,
    // These read nothing while the module loads.
    `def f(): return ${value}`,
    `value = lambda a, b=1: ${value}`,
    `value = (${value} for _ in ())`,
    `def f(a: "${value}"): pass`,
    `if __name__ == "__main__": print(${value})`,
  ]);
}

function writeImport(top: string, own: number, random: Random) {
  const index = (own + 1 + random.below(MODULES.length - 1)) % MODULES.length;
  const module = top + MODULES[index];
  const name = nameIn(index, random);
  const dot = module.lastIndexOf('.');
  const handler = `except ${random.pick(['ImportError', 'ModuleNotFoundError'])}:\n  alias = None`;
  const dots = MODULES[own].startsWith('.sub') ? '..' : '.';
  const isRelative = MODULES[own] !== '_top' && MODULES[index] !== '_top' && random.below(2) === 0;
  const source = isRelative ? dots + MODULES[index].slice(1) : module;
  return random.pick([
    `import ${module}`,
    `import ${module}\n${writeRead(`${module}.${name}`, random)}`,
    `import ${module} as alias\n${writeRead(`alias.${name}`, random)}`,
    dot === -1
      ? 'pass'
      : `from ${module.slice(0, dot)} import ${module.slice(dot + 1)} as alias\n${writeRead(`alias.${name}`, random)}`,
    `from ${source} import (\n  ${name},\n)`,
    `from ${source} import *`,
    `from ${source} import *\n${writeRead(name, random)}`,
    `try:\n  from ${source} import ${name} as alias\n${handler}`,
    `try:\n  pass\n${handler}\nelse:\n  from ${source} import ${name}`,
    `class C:\n  from ${source} import ${name}`,
    `def f():\n  from ${source} import ${name}`,
  ]);
}

function writeProgram(top: string, random: Random) {
  return MODULES.map((module, index) => {
    const binds = ['a', 'b'].map((letter) =>
      random
        .pick(['NAME = 1', 'def NAME(): pass', 'class NAME: pass', '_, (NAME, *_) = 1, [2]', 'NAME: int = 1'])
        .replace('NAME', `n${index}${letter}`),
    );
    const others = Array.from({ length: random.below(3) }, () => writeImport(top, index, random));
    if (random.below(4) === 0) others.push(`__all__ = ["n${index}a", "n${index}b"]`);
    const statements: string[] = [];
    for (const statement of [...binds, ...others])
      statements.splice(random.below(statements.length + 1), 0, statement);
    const path = (top + module).replaceAll('.', '/') + (PACKAGES.includes(module) ? '/__init__.py' : '.py');
    return [path, `${statements.join('\n')}\n`];
  });
}

test.skipIf(skipsPython)('another name for a submodule is missing while that loads', async () => {
  const folder = makeFolder({
    'pyproject.toml': '',
    'shop/__init__.py': 'from shop import prices as costs\n',
    'shop/prices.py': 'from shop import costs\n',
  });
  expect(askPython('import_first.py', ['shop/__init__.py'], folder)).toEqual({
    'shop/__init__.py': 'shop/prices.py:1 costs ImportError',
  });
  const [{ crashes }] = (await cliJson(folder, ['cycles'])).projects;
  expect(crashes).toMatchObject([{ path: 'shop/prices.py', line: 1, name: 'costs', live: true }]);
});

// The star import binds `tax` to `shop.old.tax`, so the next line loads nothing, and `cart` goes first.
test.skipIf(skipsPython).each([
  ['cart', 'tax', 'shop/tax.py:1 Cart ImportError'],
  ['tax', 'cart', null],
])(
  'a submodule that a star import hides is not loaded, when %s must wait for %s',
  async (waiting, other, expected) => {
    const names = { cart: 'Cart', tax: 'Tax' };
    const files = {
      'shop/__init__.py': 'from .old import *\nfrom . import tax\nfrom . import cart\ntax.Tax\n',
      'shop/old/__init__.py': 'from .tax import Tax\n',
      'shop/old/tax.py': 'Tax = 1\n',
      [`shop/${waiting}.py`]: `import shop.${other}\n${names[waiting]} = 1\n`,
      [`shop/${other}.py`]: `from .${waiting} import ${names[waiting]}\n${names[other]} = 1\n`,
    };
    const folder = makeFolder({ ...files, 'pyproject.toml': '' });
    expect(askPython('import_first.py', ['shop/__init__.py'], folder)['shop/__init__.py']).toBe(expected);
    const [{ crashes }] = (await cliJson(folder, ['cycles'])).projects;
    expect(crashes.map(({ path, line, name, error }) => `${path}:${line} ${name} ${error}`)).toEqual(
      expected ? [expected] : [],
    );
  },
);

test.skipIf(skipsPython)(
  'the crashes are those of really importing each file first',
  { timeout: 300_000 },
  async () => {
    const programs = makeRandoms(100).map((random, index) => writeProgram(`p${index}`, random));
    const files = Object.fromEntries(programs.flat());
    const folder = makeFolder({
      ...files,
      'pyproject.toml': `[project]\nrequires-python = ">=3.${minorVersion}"\n`,
    });
    const real = askPython('import_first.py', Object.keys(files), folder);
    const [{ crashes, cycles }] = (await cliJson(folder, ['cycles'])).projects;

    const predicted = new Map<string, string>();
    for (const { entries, path, line, name, error } of crashes) {
      for (const entry of entries) predicted.set(entry, `${path}:${line} ${name} ${error}`);
    }
    const members = new Set(cycles.flatMap((cycle) => cycle.members));
    const found = new Set(predicted.values());
    for (const [path, message] of programs.flatMap((program) =>
      program.map(([path]) => [path, `${path} in\n${program.flat().join('\n')}`]),
    )) {
      // A file outside every cycle is listed as an entry only if it is a real entry point or reads something itself.
      if (members.has(path) || predicted.has(path))
        expect(predicted.get(path) ?? null, message).toBe(real[path]);
      else if (real[path]) expect(found.has(real[path]), `${real[path]} from ${message}`).toBe(true);
    }
    expect(new Set(crashes.map(({ error }) => error))).toEqual(
      new Set(['ImportError', 'AttributeError', 'NameError']),
    );
  },
);
