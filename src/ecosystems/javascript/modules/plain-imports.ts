// Nearly every relative import names a source file in the usual way, and then no setting can change the answer. This is
// the fast path for those. `../../lib/x` and `../lib/x` share one answer when they start from the same folder.
import { childPath } from '../../../common/paths.js';
import type { Folder } from './folders.js';
import type { FileResolution } from './importers.js';
import type { Layout } from './resolve/resolver.js';

/** This matches `./` or any number of `../`, and then names that need no normalizing and hold no bundler syntax. */
const PLAIN_SPECIFIER = /^(?:\.\/|((?:\.\.\/)+))([^./!?][^/!?]*(?:\/[^./!?][^/!?]*)*)$/;
const NO_SUFFIX = [''];

interface PlainSpecifier {
  readonly levelsUp: number;
  readonly rest: string;
  /** The file that `rest` names from each folder, or null where the full resolver must decide. */
  readonly files: Map<Folder, FileResolution | null>;
}

export class PlainImports {
  private readonly specifiers = new Map<string, PlainSpecifier | null>();
  private readonly filesByRest = new Map<string, PlainSpecifier['files']>();

  constructor(
    private readonly layout: Layout,
    private readonly toFile: (path: string) => FileResolution,
  ) {}

  /** Returns null unless the specifier is plain and names a file that is not build output. */
  resolve(folder: Folder, specifier: string): FileResolution | null {
    let parsed = this.specifiers.get(specifier);
    if (parsed === undefined) parsed = this.addSpecifier(specifier);
    if (parsed === null) return null;
    let start: Folder | undefined = folder;
    for (let level = 0; level < parsed.levelsUp; level++) start = start?.parent;
    if (start === undefined) return null;
    const known = parsed.files.get(start);
    return known === undefined ? this.addFile(start, parsed) : known;
  }

  private addSpecifier(specifier: string): PlainSpecifier | null {
    const match = PLAIN_SPECIFIER.exec(specifier);
    let parsed: PlainSpecifier | null = null;
    if (match) {
      const rest = match[2] as string;
      const files = this.filesByRest.get(rest) ?? new Map();
      this.filesByRest.set(rest, files);
      parsed = { levelsUp: (match[1]?.length ?? 0) / '../'.length, rest, files };
    }
    this.specifiers.set(specifier, parsed);
    return parsed;
  }

  private addFile(start: Folder, { rest, files }: PlainSpecifier): FileResolution | null {
    const path = this.layout.files.find(childPath(start.path, rest), false, NO_SUFFIX);
    const file = path === undefined || this.layout.isGenerated(path) ? null : this.toFile(path);
    files.set(start, file);
    return file;
  }
}
