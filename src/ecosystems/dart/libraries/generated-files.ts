// A fresh clone lacks the files that generators write, so an import of one is not a problem.
import { baseName, childPath, isInside, joinPath } from '../../../common/paths.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { IgnoreRules } from '../../shared/ignore-rules.js';
import type { Pubspec } from '../pub/pubspec.js';
import { asFields, asText, readYamlFile } from '../pub/yaml-file.js';

/** Generators name their files like `user.g.dart` or `api.pb.dart`. */
const GENERATED_NAME = /.\.\w+\.dart$/;

export class GeneratedFiles {
  private readonly ignoreRules: IgnoreRules;

  constructor(private readonly snapshot: Snapshot) {
    this.ignoreRules = new IgnoreRules(snapshot);
  }

  /** `owner` is the package that holds the path, if any does. */
  includes(path: string, owner: Pubspec | undefined): boolean {
    if (GENERATED_NAME.test(baseName(path)) || this.ignoreRules.ignoresFile(path)) return true;
    return owner !== undefined && this.isLocalization(path, owner);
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
