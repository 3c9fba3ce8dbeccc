import { describe, expect, test } from 'vitest';
import { cliJson, runCli } from '../../support/cli.js';
import { type Files, writeFiles } from '../../support/folder.js';
import { git, makeRepository } from '../../support/repository.js';

/** Applies each change in turn to one repository, which saves making one for each. */
async function forEachChange<Result>(
  base: Files,
  changes: Files[],
  ask: (folder: string) => Promise<Result>,
) {
  const folder = makeRepository(base);
  const results: Result[] = [];
  for (const change of changes) {
    writeFiles(folder, change);
    results.push(await ask(folder));
    git(folder, 'checkout', '--quiet', '.');
  }
  return results;
}

async function listSelectedTests(folder: string) {
  const { matrix } = await cliJson(folder, ['matrix', '--base', 'main', '--select', 'affected']);
  const units: string[] = matrix.include.flatMap((job) => job.units);
  return units
    .flatMap((name) => /test_(\w+)\.py$/.exec(name)?.[1] ?? [])
    .sort()
    .join(' ');
}

describe('the affected set', () => {
  test('follows strings, data files, manifests and lock files', async () => {
    const base = {
      'pyproject.toml': '',
      'uv.lock': '',
      'README.md': '',
      'CHANGES.md': '',
      'shop/__init__.py': '',
      'shop/mail.py': '',
      'shop/rates.csv': '',
      'shop/plugins/gift.py': '',
      'libs/tax/pyproject.toml': '',
      'libs/tax/tax.py': '',
      'tests/fixtures/app/main.py': '',
      'tests/test_patch.py': 'patch("shop.mail.send")',
      'tests/test_plugin.py': 'import_module(f"shop.plugins.{name}")',
      'tests/test_readme.py': 'open("README.md")',
      'tests/test_fixture.py': 'run(HERE / "fixtures")',
      'tests/test_tax.py': 'import tax',
    };
    const all = 'fixture patch plugin readme tax';
    const expected = {
      'shop/mail.py': 'patch',
      'shop/plugins/gift.py': 'plugin',
      'README.md': 'readme',
      'CHANGES.md': '',
      'tests/fixtures/app/main.py': 'fixture',
      'libs/tax/pyproject.toml': 'tax',
      'shop/rates.csv': all,
      'uv.lock': all,
    };
    const changes = Object.keys(expected).map((path) => ({ [path]: '# changed\n' }));
    expect(await forEachChange(base, changes, listSelectedTests)).toEqual(Object.values(expected));
  });

  test("reaches Django's tests through the settings", async () => {
    const base = {
      'manage.py': 'import django',
      'site_/settings.py': 'INSTALLED_APPS = ["orders.apps.Config"]\nROOT_URLCONF = "site_.urls"',
      'site_/urls.py': 'from site_ import views',
      'site_/views.py': '',
      'orders/apps.py': '',
      'orders/migrations/0001_initial.py': '',
      'orders/test_pages.py': '',
      'deploy.py': '',
    };
    const changes = ['site_/views.py', 'orders/migrations/0001_initial.py', 'deploy.py'].map((path) => ({
      [path]: '#',
    }));
    expect(await forEachChange(base, changes, listSelectedTests)).toEqual(['pages', 'pages', '']);
  });
});

test("the advice is Python's own, and the default gates fail", async () => {
  const base = {
    'shop/__init__.py': 'from .cart import Cart\nfrom .money import Money\nclass Shop: ...',
    'shop/money.py': 'class Money: ...',
    'shop/cart.py': 'class Cart: ...',
  };
  const expected = {
    'from shop import Money\nx = Money()': 'Import it from the module that defines it',
    'from shop import Shop\ndef f(shop: Shop): ...': 'Only annotations use this import',
    'from shop import Shop\ndef f(): return Shop()': 'write the import inside them',
    'from shop import Shop\nx = Shop()': 'third module',
    // This one adds a crash but no cycle.
    'import shop\ndef f(shop: shop.Shop): ...': 'Quote the annotation',
  };
  const changes = Object.keys(expected).map((text) => ({ 'shop/cart.py': `${text}\nclass Cart: ...` }));
  const results = await forEachChange(base, changes, (folder) =>
    runCli(folder, ['diff', '--base', 'main', '--offline']),
  );
  for (const [index, advice] of Object.values(expected).entries()) {
    expect(results[index].stdout).toMatch(new RegExp(`change that line.*${advice}`));
    expect(results[index].status).toBe(1);
  }
});
