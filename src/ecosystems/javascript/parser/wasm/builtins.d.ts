// These declarations of AssemblyScript's built-ins let the TypeScript compiler check this folder too.
type u8 = number;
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
declare const heap: { alloc(bytes: usize): usize; reset(): void };
