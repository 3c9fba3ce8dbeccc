// These declarations of AssemblyScript's built-ins let the TypeScript compiler check this folder too.
type i8 = number;
type u8 = number;
type i16 = number;
type u16 = number;
type u32 = number;
type i32 = number;
type usize = number;
type bool = boolean;
type StaticArray<Item> = readonly Item[];

interface Array<T> {
  /** This is the address of the first element. */
  readonly dataStart: usize;
}

declare function changetype<Kind>(value: unknown): Kind;
declare function load<Kind>(address: usize): Kind;
declare function store<Kind>(address: usize, value: Kind): void;
declare const memory: {
  data(bytes: i32, alignment?: i32): usize;
  fill(address: usize, value: u8, bytes: usize): void;
  copy(to: usize, from: usize, bytes: usize): void;
};
declare function min(left: number, right: number): number;
declare function select<Kind>(ifTrue: Kind, ifFalse: Kind, condition: bool): Kind;
declare function ctz(value: i32): i32;
declare function popcnt(value: i32): i32;
declare function unreachable(): never;

type v128 = { readonly isVector: true };
type Lanewise = (left: v128, right: v128) => v128;
declare const v128: Record<'and' | 'or', Lanewise> & {
  load(address: usize): v128;
  store(address: usize, value: v128): void;
};
declare const i8x16: Record<'eq' | 'le_u' | 'sub' | 'narrow_i16x8_u', Lanewise> & {
  splat(value: i8): v128;
  bitmask(vector: v128): i32;
  all_true(vector: v128): bool;
};
declare const i16x8: Record<'extend_low_i8x16_u' | 'extend_high_i8x16_u', (vector: v128) => v128> & {
  splat(value: i16): v128;
  min_u: Lanewise;
};
declare const heap: { alloc(bytes: usize): usize; reset(): void };
