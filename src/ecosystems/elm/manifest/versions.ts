// Elm's versions and ranges have their own fixed syntax, which semver libraries do not read.

const VERSION = /^\d{1,5}\.\d{1,5}\.\d{1,5}$/;
const RANGE = /^(\S+) (<=?) v (<=?) (\S+)$/;

export function isVersion(text: string): boolean {
  return VERSION.test(text);
}

export function isRange(text: string): boolean {
  const [, lowest = '', , , highest = ''] = RANGE.exec(text) ?? [];
  return isVersion(lowest) && isVersion(highest);
}

function compareVersions(left: string, right: string): number {
  const rightParts = right.split('.');
  return left.split('.').reduce((order, part, index) => order || Number(part) - Number(rightParts[index]), 0);
}

export function sortNewestFirst(versions: Iterable<string>): string[] {
  return [...new Set(versions)].filter(isVersion).sort((left, right) => compareVersions(right, left));
}

/** `range` is like `1.0.0 <= v < 2.0.0`. */
export function satisfies(version: string, range: string): boolean {
  const [, lowest = '', lowerSign, upperSign, highest = ''] = RANGE.exec(range) ?? [];
  const holds = (order: number, sign: string | undefined): boolean =>
    order < 0 || (order === 0 && sign === '<=');
  return (
    holds(compareVersions(lowest, version), lowerSign) && holds(compareVersions(version, highest), upperSign)
  );
}
