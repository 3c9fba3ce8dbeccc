export * from './total.js';
export * from './vat.js';
