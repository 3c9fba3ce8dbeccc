// Reads the header and the imports of one Elm file.
import { createLineFinder } from '../../../common/documents/lines.js';
import { findItems, readNextWord } from './lexer.js';

export interface NameAtLine {
  readonly name: string;
  readonly line: number;
}

export interface ElmModule {
  readonly header?: (NameAtLine & { readonly isEffect: boolean }) | undefined;
  readonly imports: readonly NameAtLine[];
  readonly hasMain: boolean;
  /** Syntax errors that may hide an import. */
  readonly syntaxErrors: readonly { readonly message: string; readonly line: number }[];
}

const NAME_PART = /^[\p{Lu}\p{Lt}][\p{L}\p{N}_]*$/u;

export function isNamePart(text: string): boolean {
  return NAME_PART.test(text);
}

export function isModuleName(text: string): boolean {
  return text.split('.').every(isNamePart);
}

/** Reads what a plan needs from any text, in linear time, and never throws. */
export function readModule(text: string): ElmModule {
  const { items, unclosed } = findItems(text);
  const lineAt = createLineFinder(text);
  const imports: NameAtLine[] = [];
  const syntaxErrors: ElmModule['syntaxErrors'][number][] = [];
  let header: ElmModule['header'];
  let hasMain = false;
  let isPastImports = false;
  for (let index = 0; index < items.length; index++) {
    const start = items[index] as number;
    if (isPastImports && !text.startsWith('import', start) && !text.startsWith('main', start)) continue;
    const limit = items[index + 1] ?? text.length;
    const first = readNextWord(text, start, limit);
    if (first.word === 'import') {
      const name = readNextWord(text, first.end, limit).word;
      const line = lineAt(start);
      if (isPastImports)
        syntaxErrors.push({ message: 'This import follows a declaration. Move it up to the others.', line });
      else if (isModuleName(name)) imports.push({ name, line });
      else
        syntaxErrors.push({
          message: 'This import names no module. Write it like "import Json.Decode".',
          line,
        });
      continue;
    }
    const isQualified = index === 0 && (first.word === 'port' || first.word === 'effect');
    const keyword = isQualified ? readNextWord(text, first.end, limit) : first;
    if (index === 0 && keyword.word === 'module') {
      header = {
        name: readNextWord(text, keyword.end, limit).word,
        line: lineAt(start),
        isEffect: first.word === 'effect',
      };
    } else if (first.word !== '') {
      // Other things in column 1, such as conflict markers, must not hide the imports below them.
      isPastImports = true;
      hasMain ||= first.word === 'main';
    }
  }
  if (unclosed !== undefined)
    syntaxErrors.push({ message: 'This comment or literal never ends. Close it.', line: lineAt(unclosed) });
  return { header, imports, hasMain, syntaxErrors };
}
