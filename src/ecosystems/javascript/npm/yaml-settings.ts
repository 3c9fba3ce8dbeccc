import { isRecord } from '../../../common/collections.js';
import { InputError } from '../../../common/errors.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { SettingsFile } from './manifest.js';

/** Loads the YAML library only when the file exists. Throws an `InputError` that names the line. */
export async function readYamlSettings(snapshot: Snapshot, path: string): Promise<SettingsFile | undefined> {
  if (!snapshot.isFile(path)) return undefined;
  const { parseYaml } = await import('../../../common/documents/yaml.js');
  return snapshot.once('yaml settings', path, () => {
    const { value, lineOf } = parseYaml(snapshot.read(path) ?? '', path);
    const fields = value ?? {};
    if (isRecord(fields)) return { path, fields, lineOf };
    throw new InputError('the file must hold settings. Write them as "key: value".', { path, line: 1 });
  });
}
