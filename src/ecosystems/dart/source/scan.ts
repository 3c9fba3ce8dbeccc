import { createLineFinder } from '../../../common/documents/lines.js';
import { type Header, readHeader } from './directives.js';
import { Lexer } from './lexer.js';
import { findMain } from './main-function.js';

/** What one `.dart` file says, whatever the platform. */
export interface SourceFacts extends Header {
  readonly hasMain: boolean;
  /** The first syntax error met. The rest is what could be read in spite of it. */
  readonly fault?: { readonly detail: string; readonly line: number } | undefined;
}

/** Never throws. */
export function scanSource(text: string): SourceFacts {
  const lineAt = createLineFinder(text);
  const lexer = new Lexer(text);
  const header = readHeader(lexer, lineAt);
  const hasMain = findMain(lexer);
  const { fault } = lexer;
  return { ...header, hasMain, fault: fault && { detail: fault.detail, line: lineAt(fault.offset) } };
}
