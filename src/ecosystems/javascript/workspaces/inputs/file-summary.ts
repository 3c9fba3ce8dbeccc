// The scan of a package learns about a source file only through its summary. So an edit that leaves the summary as
// it was cannot change the scan's result, and `run` does not scan again.

import { baseName } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { chooseDialect, readCompilerSettings } from '../../modules/config/dialect.js';
import { isComponent, isSource } from '../../modules/file-kinds.js';
import type { WrittenImport } from '../../modules/import-reader.js';
import { scan } from '../../modules/scan.js';
import { findWrittenPaths, type WrittenPath } from './written-paths.js';

export interface FileSummary {
  /** Every import, type-only and dynamic ones included. */
  readonly imports: readonly WrittenImport[];
  readonly writtenPaths: readonly WrittenPath[];
}

const SEARCHED_FILE =
  /\.(?:json[c5]?|ya?ml|toml|sh|bash|py|html?|mdx|css|scss|sass|less|styl|graphql|gql|prisma|gyp)$|^\.?[\w-]+$/;
const UNSEARCHED_FILE = /[.-]lock\b|^\.\w*ignore$|^(?:LICEN[CS]E|README|CHANGELOG|NOTICE)$/;
// A larger file is data or a bundle, and not something that a person wrote paths into.
const MAX_SEARCHED_LENGTH = 512 * 1024;
// Compiler options decide which imports are erased, but not which imports a file has.
const ANY_COMPILER = readCompilerSettings(undefined);

/** Returns true for a file whose text may hold an import or a path. */
export function hasSummary(path: string): boolean {
  const name = baseName(path);
  return isSource(path) || (SEARCHED_FILE.test(name) && !UNSEARCHED_FILE.test(name));
}

export function summarizeFile(snapshot: Snapshot, path: string): Promise<FileSummary> {
  return snapshot.once('file summary', path, async () => {
    const text = snapshot.read(path) ?? '';
    return {
      imports: isSource(path) ? await listImports(path, text) : [],
      writtenPaths: text.length > MAX_SEARCHED_LENGTH ? [] : findWrittenPaths(path, text),
    };
  });
}

async function listImports(path: string, text: string): Promise<WrittenImport[]> {
  let facts = scan(path, text, ANY_COMPILER, () => false);
  if (facts.error && !isComponent(path)) {
    const { scanWithBabel } = await import('../../parser/babel.js');
    facts = scanWithBabel(text, chooseDialect(path, text, ANY_COMPILER), scan(path, text, ANY_COMPILER));
  }
  return facts.imports.map(({ specifier, form }) => ({ specifier, isRequire: form === 'require' }));
}
