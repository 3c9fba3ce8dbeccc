import { describe, expect, it } from 'vitest';
import { fixFiles } from './support.js';

const SHOP = {
  'shop/__init__.py':
    'from .money import Price, round_up as rounded\nfrom .tax import *\nfrom .cart import Cart\n',
  'shop/money.py': 'class Price: ...\ndef round_up(): ...\n',
  'shop/tax.py': 'RATE = 2\n',
};
const CART = '\nclass Cart: ...\n';

describe('fix for Python', () => {
  it.each([
    ['from shop import Price', 'from shop.money import Price'],
    ['from . import rounded  # why', 'from .money import round_up as rounded  # why'],
    ['from . import RATE, tax  # noqa', 'from .tax import RATE  # noqa\nfrom . import tax  # noqa'],
    [
      'if True: from shop import RATE, Price',
      'if True: from shop.tax import RATE; from shop.money import Price',
    ],
    [
      'from shop import Price as P, \\\n    RATE',
      'from shop.money import Price as P\nfrom shop.tax import RATE',
    ],
    [
      'from shop import (\n    Price,  # cents\n    RATE,\n)',
      'from shop.money import (\n    Price,  # cents\n)\nfrom shop.tax import RATE',
    ],
  ])('edits %s', async (before, after) => {
    const { edited } = await fixFiles({ ...SHOP, 'shop/cart.py': before + CART }, 'python');
    expect(edited).toEqual({ 'shop/cart.py': after + CART });
  });

  it.each([
    ['a name that is bound twice', `${SHOP['shop/__init__.py']}Price = int\n`],
    ['a name that a star import may replace', `${SHOP['shop/__init__.py']}from decimal import *\n`],
  ])('leaves %s', async (_, init) => {
    const files = { ...SHOP, 'shop/__init__.py': init, 'shop/cart.py': `from shop import Price${CART}` };
    const { edited, codes } = await fixFiles(files, 'python');
    expect(edited).toEqual({});
    expect(codes).toContain('unknown-definition');
  });

  it('leaves a name that is first a submodule and then something inside it', async () => {
    const { edited } = await fixFiles(
      {
        'shop/__init__.py':
          'from . import price as prices\nfrom .cart import Cart\nfrom .price import price\n',
        'shop/price.py': 'class price: ...\n',
        'shop/cart.py': `from . import prices${CART}`,
      },
      'python',
    );
    expect(edited).toEqual({});
  });

  it('takes no name from a module that only imported it for itself', async () => {
    const files = { ...SHOP, 'shop/tax.py': 'import json\n', 'shop/cart.py': `from shop import json${CART}` };
    expect(await fixFiles(files, 'python')).toMatchObject({
      codes: expect.arrayContaining(['unknown-definition']),
    });
  });

  it.each([
    ['import shop', 'shop.tax.RATE', false],
    ['import shop as store', 'store.tax.RATE', false],
    ['import shop.tax', 'shop.tax.RATE', true],
    ['import shop', 'shop', true],
  ])('keeps a submodule loaded if %s needs that for %s', async (statement, use, isEdited) => {
    const files = {
      'main.py': 'import cart\n',
      'api.py': 'from money import Price\nimport cart\nimport shop.tax\n',
      'money.py': 'class Price: ...\n',
      'shop/__init__.py': '',
      'shop/tax.py': 'RATE = 2\n',
      'cart.py': `${statement}\nfrom api import Price\ndef get_rate(): return ${use}\n`,
    };
    expect(Object.keys((await fixFiles(files, 'python')).edited)).toEqual(isEdited ? ['cart.py'] : []);
  });

  it('keeps a side effect that only the skipped module has', async () => {
    const files = {
      'main.py': 'import cart\n',
      'api.py': 'from money import Price\nimport cart\n',
      'money.py': 'class Price: ...\n',
      'cart.py': `from api import Price${CART}`,
    };
    expect((await fixFiles(files, 'python')).edited).toEqual({ 'cart.py': `from money import Price${CART}` });
    const { edited, codes } = await fixFiles(
      { ...files, 'api.py': `${files['api.py']}print("ready")\n` },
      'python',
    );
    expect(edited).toEqual({});
    expect(codes).toContain('side-effect');
  });
});
