import { formatCents } from '@shop/money';

export function priceTag(name, cents) {
  return `${name}: ${formatCents(cents)}`;
}
