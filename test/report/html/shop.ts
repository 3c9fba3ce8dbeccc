// A small program, and a change that makes it throw "Cannot access 'LIMIT' before initialization".
export const SHOP = {
  'package.json': '{ "name": "shop", "type": "module", "main": "src/main.js" }',
  'src/main.js': "import './cart.js';\n",
  'src/cart.js': "import './prices.js';\nexport const LIMIT = 50;\n",
  'src/prices.js': 'export const discount = 5;\n',
};

export const CRASHING_CHANGE = {
  'src/prices.js': "import { LIMIT } from './cart.js';\nexport const discount = LIMIT / 10;\n",
};
