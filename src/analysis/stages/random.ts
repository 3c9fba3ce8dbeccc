/** Each call returns a number between 0 and 1. */
export type Random = () => number;

/** Creates Marsaglia's xorshift generator with a fixed seed, so that a search ends the same way every time. */
export function createSeededRandom(): Random {
  let state = 123_456_789;
  return (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 4_294_967_296;
  };
}
