import { join } from 'node:path';
import { sorted } from '../../common/order.js';
import { kindOnDisk, namesOnDisk } from '../../snapshot/disk.js';

/** The files and links at or below `paths`, sorted. The folders in `skipped` and linked ones are not entered. */
export function filesIn(paths: readonly string[], skipped: readonly string[] = []): string[] {
  const files: string[] = [];
  const pending = [...paths];
  for (let path = pending.pop(); path !== undefined; path = pending.pop()) {
    const kind = kindOnDisk(path);
    if (kind === 'file' || kind === 'link') files.push(path);
    else if (paths.includes(path) || !skipped.includes(path))
      for (const name of namesOnDisk(path)) pending.push(join(path, name));
  }
  return sorted(files);
}
