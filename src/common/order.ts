const SURROGATE = /[\ud800-\udfff]/;

/** Orders by code point, which is also UTF-8 byte order. It never depends on the locale. */
export function compareText(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left.charCodeAt(index) !== right.charCodeAt(index)) {
      return (left.codePointAt(index) as number) - (right.codePointAt(index) as number);
    }
  }
  return left.length - right.length;
}

/** Returns a copy in code point order. */
export function sorted(texts: Iterable<string>): string[] {
  const list = [...texts];
  // The built-in order is several times quicker, and differs only for characters above U+FFFF.
  return SURROGATE.test(list.join('')) ? list.sort(compareText) : list.sort();
}

export function sortedUnique(texts: Iterable<string>): string[] {
  return sorted(new Set(texts));
}
