import { createLineFinder } from '../../../common/documents/lines.js';
import { type Header, readHeader } from './directives.js';
import { Lexer } from './lexer.js';
import { findMain } from './main-function.js';

/** What one `.dart` file says, whatever the platform. */
export interface ScannedSource extends Header {
  readonly hasMain: boolean;
  /** The first syntax error. The other fields hold what could be read in spite of it. */
  readonly error?: { readonly detail: string; readonly line: number } | undefined;
}

/** Never throws. */
export function scanSource(text: string): ScannedSource {
  const lineAt = createLineFinder(text);
  const lexer = new Lexer(text);
  const header = readHeader(lexer, lineAt);
  const hasMain = findMain(lexer);
  const { error } = lexer;
  return { ...header, hasMain, error: error && { detail: error.detail, line: lineAt(error.offset) } };
}
