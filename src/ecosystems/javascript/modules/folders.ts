// A project has thousands of folders, but few with a config. This tree lets the others share all that a config decides,
// and lets a relative import go up by following pointers instead of cutting strings.
import { parentFolder } from '../../../common/paths.js';

export interface Folder {
  readonly path: string;
  readonly parent: Folder | undefined;
  /** The nearest folder, from this one up, that has a manifest, a tsconfig or a config with aliases. */
  readonly configFolder: string;
}

export class Folders {
  private readonly byPath = new Map<string, Folder>();

  constructor(private readonly configFolders: ReadonlySet<string>) {}

  get(path: string): Folder {
    const known = this.byPath.get(path);
    if (known) return known;
    const parent = path === '' || path === '..' ? undefined : this.get(parentFolder(path));
    const configFolder = parent === undefined || this.configFolders.has(path) ? path : parent.configFolder;
    const folder = { path, parent, configFolder };
    this.byPath.set(path, folder);
    return folder;
  }
}
