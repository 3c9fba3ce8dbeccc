// A fresh clone lacks the files that generators write, so an import of one is not a problem.
import ignore, { type Ignore } from 'ignore';
import { getOrCreate } from '../../../common/collections.js';
import {
  baseName,
  childPath,
  foldersUpFrom,
  isInside,
  joinPath,
  leavesRoot,
  parentFolder,
  relativePath,
} from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { Pubspec } from '../pub/pubspec.js';
import { asFields, asText, readYamlFile } from '../pub/yaml-file.js';

/** Generators name their files like `user.g.dart` or `api.pb.dart`. */
const GENERATED_NAME = /.\.\w+\.dart$/;

export class GeneratedFiles {
  private readonly ignoreRules = new Map<string, Ignore | undefined>();

  constructor(private readonly snapshot: Snapshot) {}

  /** `owner` is the package that holds the path, if any does. */
  includes(path: string, owner: Pubspec | undefined): boolean {
    if (GENERATED_NAME.test(baseName(path)) || this.isIgnoredByGit(path)) return true;
    return owner !== undefined && this.isLocalization(path, owner);
  }

  /** As in git, nothing inside an ignored folder can be included again. */
  private isIgnoredByGit(path: string): boolean {
    if (path === '' || leavesRoot(path)) return false;
    const folders = foldersUpFrom(parentFolder(path)).filter((folder) => folder !== '');
    return folders.some((folder) => this.matchesIgnoreRule(folder, '/')) || this.matchesIgnoreRule(path, '');
  }

  /** The nearest .gitignore with a matching rule decides. A folder has the suffix `/`. */
  private matchesIgnoreRule(path: string, suffix: '/' | ''): boolean {
    for (const folder of foldersUpFrom(parentFolder(path))) {
      const result = this.readIgnoreRules(folder)?.test(relativePath(folder, path) + suffix);
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  }

  private readIgnoreRules(folder: string): Ignore | undefined {
    return getOrCreate(this.ignoreRules, folder, () => {
      const text = this.snapshot.read(childPath(folder, '.gitignore'));
      return text === undefined
        ? undefined
        : ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    });
  }

  /** `flutter gen-l10n` writes the files that l10n.yaml describes, whether or not git ignores them. */
  private isLocalization(path: string, owner: Pubspec): boolean {
    const file = readYamlFile(
      { snapshot: this.snapshot, problems: [] },
      childPath(owner.folder, 'l10n.yaml'),
    );
    if (!file) return false;
    const folder = asText(file.fields['output-dir']) ?? asText(file.fields['arb-dir']) ?? 'lib/l10n';
    const name = asText(file.fields['output-localization-file']) ?? 'app_localizations.dart';
    // Each language gets a file too, such as `app_localizations_en.dart`.
    return (
      isInside(joinPath(owner.folder, folder), path) && baseName(path).startsWith(name.replace(/\.dart$/, ''))
    );
  }
}

/** With `generate: true`, older versions of Flutter make up this package. No pubspec or lock file lists it. */
export function isSyntheticPackage(name: string, importer: Pubspec): boolean {
  return name === 'flutter_gen' && asFields(importer.file.fields.flutter).generate === true;
}
