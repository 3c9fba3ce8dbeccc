import { InputError } from '../../../common/errors.js';
import { childPath } from '../../../common/paths.js';
import type { ProjectContext } from '../../shared/ecosystem.js';
import { type Manifest, parseManifest } from './manifest.js';

export function readProjectManifest({ snapshot, folder }: ProjectContext): Manifest {
  const path = childPath(folder, 'elm.json');
  const text = snapshot.read(path);
  if (text !== undefined) return parseManifest(text, path);
  throw new InputError(
    snapshot.problemWith(path)?.message ?? 'the link leads nowhere. Correct or delete it.',
    {
      path,
    },
  );
}
