import { total } from '@shop/cart';
import { priceTag } from '@shop/catalog';

console.log(priceTag('Tea', 450), total([450, 450]));
