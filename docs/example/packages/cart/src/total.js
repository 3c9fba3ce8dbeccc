import { formatCents } from '@shop/money';

export function total(prices) {
  return formatCents(prices.reduce((sum, cents) => sum + cents, 0));
}
