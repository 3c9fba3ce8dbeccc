import { describe, expect, test } from 'vitest';
import { cliJson } from '../../support/cli.js';
import { type Files, makeFolder } from '../../support/folder.js';
import { listPlans } from '../../support/pipeline.js';
import { makeRepository } from '../../support/repository.js';

const MANIFEST = { 'pyproject.toml': '[project]\nname = "shop"\n' };

async function plan(files: Files) {
  const [found] = await listPlans(makeFolder(files));
  const problems = found.problems.map(({ code, path, line }) => `${code} ${path}:${line}`);
  return {
    ...found,
    problems,
    messages: found.problems.map(({ message }) => message).join('\n'),
    deps: (name: string) => found.units.get(name).deps,
  };
}

async function listCrashes(files: Files, ...flags: string[]) {
  const [{ crashes }] = (await cliJson(makeFolder(files), ['cycles', ...flags])).projects;
  return crashes.map(({ path, line, name, live }) => `${path}:${line} ${name} ${live ? 'live' : 'fragile'}`);
}

describe('projects', () => {
  test('loose scripts are a project only when there is no other', async () => {
    const ecosystems = async (files: Files) =>
      (await listPlans(makeFolder(files))).map(({ ecosystem }) => ecosystem);
    const javascript = { 'package.json': '{}', 'index.js': '', 'tool.py': '' };
    expect(await ecosystems({ 'tool.py': '' })).toEqual(['python']);
    expect(await ecosystems(javascript)).toEqual(['js']);
    expect(await ecosystems({ ...javascript, 'requirements.txt': '' })).toEqual(['js', 'python']);
  });

  test('a folder is planned with names relative to it', async () => {
    const [{ units }] = await listPlans(`${makeRepository({ 'api/a.py': 'import b', 'api/b.py': '' })}/api`);
    expect(units.get('a.py').deps).toEqual(['b.py']);
  });

  test('a planned folder that is a package keeps its name', async () => {
    const files = { 'shop/__init__.py': '', 'shop/a.py': 'from shop import b', 'shop/b.py': '' };
    const [{ units }] = await listPlans(`${makeRepository(files)}/shop`);
    expect(units.get('a.py').deps).toEqual(['b.py']);
  });

  test('a script that imports its own name means the package', async () => {
    const { deps } = await plan({ ...MANIFEST, 'bin/tool.py': 'import tool', 'src/tool/__init__.py': '' });
    expect(deps('bin/tool.py')).toEqual(['src/tool/__init__.py']);
  });

  test.each(['', '__path__ = extend_path(__path__, __name__)'])(
    'subprojects share a namespace: %j',
    async (init) => {
      const part = (name: string, files: Files) => ({
        [`${name}/setup.py`]: '',
        ...(init && { [`${name}/acme/__init__.py`]: init }),
        ...files,
      });
      const { deps, problems } = await plan({
        ...part('one', { 'one/acme/a.py': init ? 'import acme.b' : 'from . import b' }),
        ...part('two', { 'two/acme/b.py': '' }),
      });
      expect([deps('one/acme/a.py'), problems]).toEqual([['two/acme/b.py'], []]);
    },
  );
});

describe('problems', () => {
  test('broken syntax and a broken manifest name their lines, and the rest is planned', async () => {
    const { problems, deps } = await plan({
      'pyproject.toml': '[project]\nname =\n',
      'a.py': 'x = 1\ny = (\nimport b\n',
      'b.py': '<<<<<<< HEAD\n=======\n>>>>>>> topic\n',
      'tests/fixtures/broken.py': 'x = (',
      '{{cookiecutter.name}}/a.py': '{% if x %}\n  from .gone import y',
    });
    expect(problems).toEqual([
      'syntax-error a.py:2',
      'merge-conflict b.py:1',
      'invalid-manifest pyproject.toml:2',
    ]);
    expect(deps('a.py')).toEqual(['b.py']);
  });

  test('a missing submodule is reported, unless the build makes it or the code expects it', async () => {
    const { problems, importCounts } = await plan({
      'pyproject.toml': '[tool.setuptools_scm]\nversion_file = "shop/_version.py"\n',
      'shop/__init__.py': '',
      'shop/_speed.c': '',
      'shop/six.py': '',
      'shop/a.py': [
        'import shop.gone',
        'from ._version import v',
        'from ._speed import v',
        'from .orders_pb2 import v',
        'from .six.moves import v',
        'with suppress(ImportError): import shop.local',
        'from .... import x',
      ].join('\n'),
    });
    expect(problems).toEqual(['unresolved-import shop/a.py:1', 'unresolved-import shop/a.py:7']);
    expect(importCounts.unresolved).toBe(2);
  });

  test('a package in no source root is reported once, and the option finds it', async () => {
    const files = {
      'setup.py': '',
      'lib/shop/__init__.py': '',
      'a.py': 'import shop',
      'b.py': 'import shop',
    };
    const { problems, messages } = await plan(files);
    expect(problems).toEqual(['unresolved-import a.py:1']);
    expect(messages).toContain('"python.root=lib"');
    const [project] = (await cliJson(makeFolder(files), ['plan', '--option', 'python.root=lib'])).projects;
    expect(project.problems).toEqual([]);
    expect(project.buildOrder.find(({ name }) => name === 'a.py').deps).toEqual(['lib/shop/__init__.py']);
  });

  test('a name that two other subprojects have is reported and not followed', async () => {
    const { problems, deps } = await plan({
      'a/setup.py': '',
      'a/app.py': '',
      'b/setup.py': '',
      'b/app.py': '',
      'run.py': 'import app',
    });
    expect([problems, deps('run.py')]).toEqual([['unresolved-import run.py:1'], []]);
  });
});

describe('crashes', () => {
  const FRAGILE = {
    'base.py': 'class Base: ...\nfrom field import Field',
    'field.py': 'from base import Base\nclass Field: ...',
  };

  test('a command, a main guard or an entry makes a crash live', async () => {
    const live = ['base.py:2 Field live'];
    expect(await listCrashes(FRAGILE)).toEqual(['base.py:2 Field fragile']);
    expect(
      await listCrashes({ ...FRAGILE, 'pyproject.toml': '[project.scripts]\nx = "field:main"' }),
    ).toEqual(live);
    expect(
      await listCrashes({ ...FRAGILE, 'run.py': 'import field\nif __name__ == "__main__": pass' }),
    ).toEqual(live);
    expect(await listCrashes(FRAGILE, '--entry', 'field.py')).toEqual(live);
  });

  test.each([
    'import django\ndjango.setup()\nimport field',
    'def prepare():\n  import base\nprepare()\nimport field',
    'try:\n  import field\nexcept ImportError:\n  pass',
  ])('a script that may load the cycle in a better order leaves it fragile: %j', async (text) => {
    const crashes = await listCrashes({ ...FRAGILE, 'run.py': `${text}\nif __name__ == "__main__": pass` });
    expect(crashes).toEqual(['base.py:2 Field fragile']);
  });

  test('a cycle is not broken just because it loads a fragile one', async () => {
    // d.py reaches its own early read, and c.py would work if it did not fail in the other cycle first.
    const files = {
      ...FRAGILE,
      'c.py': 'C = 1\nfrom d import D\nimport field',
      'd.py': 'from c import C\nD = 1',
    };
    expect(await listCrashes(files)).toEqual(['base.py:2 Field fragile', 'c.py:2 D fragile']);
  });

  test('a cycle that no order gets through is live, even if a member fails in a fragile one first', async () => {
    const files = {
      ...FRAGILE,
      'c.py': 'import field\nfrom d import D\nC = 1',
      'd.py': 'import base\nfrom c import C\nD = 1',
    };
    expect(await listCrashes(files)).toEqual(['c.py:2 D live', 'base.py:2 Field fragile']);
  });

  test.each(['', 'src/'])('a source root %j that is a package loads before its files', async (root) => {
    const files = {
      [`${root}__init__.py`]: 'X = 1\nfrom .a import A',
      [`${root}a.py`]: 'from . import X\nA = 1',
    };
    expect(await listCrashes(files)).toEqual([]);
  });

  test('a subpackage that can never load is live without a cycle', async () => {
    const files = {
      'p/__init__.py': '',
      'p/s/__init__.py': 'from . import a\nX = 1',
      'p/s/a.py': 'import p.s as s\ns.X',
    };
    expect(await listCrashes(files)).toEqual(['p/s/a.py:2 X live']);
  });

  test.each([
    ['a module with __getattr__', 'def __getattr__(name): ...\nimport p.a\nx = 1', 'from p import x'],
    ['an external star import', 'from numpy import *\nimport p.a\nx = 1', 'from p import x'],
    [
      'a name that a function binds',
      'def f():\n  global x\n  x = 0\nf()\nimport p.a\nx = 1',
      'from p import x',
    ],
    ['a name that the reader assigns', 'import p.a\nx = 1', 'import p\np.x = 0\np.x'],
    ['a compiled submodule', 'import p.a\nfrom . import x', 'from p import x'],
    ['a compiled submodule behind a star', 'from .a import *', 'from p import x'],
    ['an undecided branch', 'import p.a\nx = 1', 'import p, sys\nif sys.argv: p.x\nsys.argv and p.x'],
    ['a shadowed name', 'import p.a\nx = 1', 'import p\nclass C:\n  p = C0\n  p.x\n[p.x for p in ()]'],
    ['deep nesting', 'import p.a', `${'*'.repeat(20_000)}x = ${'lambda a='.repeat(20_000)}1`],
    ['a fallback', 'try:\n  import yaml\nexcept ImportError:\n  x = 1\nimport p.a', 'from p import x'],
  ])('%s is no crash', async (_name, init, module) => {
    expect(await listCrashes({ 'p/__init__.py': init, 'p/a.py': module })).toEqual([]);
  });
});
