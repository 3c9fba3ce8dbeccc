import { addTo } from '../../../../common/collections.js';
import { sortedUnique } from '../../../../common/order.js';
import { count } from '../../../../common/wording.js';

/** Returns warnings that name each key. Files with the same keys share one warning. */
export function describeUnhonouredKeys(
  keysByFile: ReadonlyMap<string, readonly string[]>,
  advice: string,
): string[] {
  const filesByKeys = new Map<string, string[]>();
  for (const [path, keys] of keysByFile) {
    addTo(
      filesByKeys,
      sortedUnique(keys)
        .map((key) => `"${key}"`)
        .join(', '),
      path,
    );
  }
  return [...filesByKeys].map(([keys, [path, ...others]]) => {
    const place = others.length === 0 ? path : `${path} and ${count(others.length, 'other file')}`;
    return `buildplan ignores ${keys} in ${place}. ${advice}`;
  });
}
