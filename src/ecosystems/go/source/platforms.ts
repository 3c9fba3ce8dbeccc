// Lists the values of GOOS and GOARCH that Go knows, including those that it only reserves.
const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

export const UNIX_SYSTEMS: ReadonlySet<string> = words(
  'aix android darwin dragonfly freebsd hurd illumos ios linux netbsd openbsd solaris',
);
export const SYSTEMS: ReadonlySet<string> = new Set([
  ...UNIX_SYSTEMS,
  ...words('js nacl plan9 wasip1 windows zos'),
]);
export const ARCHITECTURES: ReadonlySet<string> = words(
  '386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le ' +
    'ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm',
);
