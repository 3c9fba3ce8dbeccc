// What this folder uses of AssemblyScript, so that the TypeScript compiler can check it too.
type u8 = number;
type i32 = number;
type usize = number;
type bool = boolean;

declare function load<Kind>(address: usize): Kind;
declare function store<Kind>(address: usize, value: Kind): void;
declare function min(left: i32, right: i32): i32;
declare function unreachable(): never;
declare const memory: {
  data(bytes: i32): usize;
  fill(address: usize, value: u8, bytes: usize): void;
  size(): i32;
  grow(pages: i32): i32;
};
