// Finds the errors in a package for which Go would refuse to build it.
import { baseName } from '../../common/paths.js';
import type { Problem } from '../../model/graph.js';
import type { Package, PackageFile } from './packages.js';
import type { GoImport } from './source/header.js';

export function checkPackageFiles({ files }: Package): Problem[] {
  const problems: Problem[] = [];
  let first: PackageFile | undefined;
  for (const file of files.filter(({ isSelected }) => isSelected)) {
    const { path, content } = file;
    if (content.error) {
      const message =
        `Expected ${content.error.expected} here, so imports may be missing from the plan. ` +
        'Correct the syntax, or leave the file out with "exclude".';
      problems.push({ severity: 'error', code: 'syntax-error', message, path, line: content.error.line });
    }
    // Go skips files of the package `documentation`.
    if (content.packageName === '' || content.packageName === 'documentation') continue;
    first ??= file;
    if (findTestedName(file) === findTestedName(first) || content.packageName === first.content.packageName)
      continue;
    const message =
      `This file is in package "${content.packageName}", but ${baseName(first.path)} beside it is in ` +
      `"${first.content.packageName}". Give them the same name, or move one.`;
    problems.push({ severity: 'error', code: 'mixed-packages', message, path, line: 1 });
  }
  return problems;
}

/** A test file may be in `name_test`, beside the package `name`. */
function findTestedName({ content, importKind }: PackageFile): string {
  return importKind === 'test' ? content.packageName.replace(/_test$/, '') : content.packageName;
}

export function describeMissingImport({ path }: PackageFile, { importPath, line }: GoImport): Problem {
  const message =
    `"${importPath}" should be in this repository, but its folder has no Go files. ` +
    'Correct the import. If the package is generated, its own imports are missing from the plan until you commit it.';
  return { severity: 'warning', code: 'unresolved-import', message, path, line };
}
