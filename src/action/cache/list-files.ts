import { join } from 'node:path';
import { sorted } from '../../common/order.js';
import { kindOnDisk, listNamesOnDisk } from '../../snapshot/disk.js';

/** Returns the files and links at or below `paths`, sorted. Linked folders and those in `skipped` are not entered. */
export function listFiles(paths: readonly string[], skipped: readonly string[] = []): string[] {
  const files: string[] = [];
  const pending = [...paths];
  while (pending.length > 0) {
    const path = pending.pop() as string;
    const kind = kindOnDisk(path);
    if (kind === 'file' || kind === 'link') {
      files.push(path);
    } else if (paths.includes(path) || !skipped.includes(path)) {
      for (const name of listNamesOnDisk(path)) pending.push(join(path, name));
    }
  }
  return sorted(files);
}
