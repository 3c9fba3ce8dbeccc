import { findImportHint } from '../hints';
import { needsUsageCheck } from '../host';
import { isRelative } from '../names';
import { Form, Import } from '../output';
import { find } from '../text/blocks';
import { characterClass, DIGIT, NEWLINE, WORD } from '../text/characters';
import { codeAt, setCodeAt, startsWith } from '../text/text';
import { Token, tokenText } from '../tokens';
import { Binding, Local } from '../usage';
import { ModuleParser } from './modules';

const MAX_ERRORS = 100;
/** The parser does not stop early with fewer characters left, so that it reports a syntax error among them. */
const MIN_SKIPPED_LENGTH = 400;

/** Reads whole modules and code in templates, and can stop once the rest cannot change an edge. */
export class FileParser extends ModuleParser {
  mayStop: bool = false;
  hasStopped: bool = false;
  /** This is -1 when there is no syntax error. */
  firstErrorOffset: i32 = -1;
  firstErrorDetail: string = '';
  isFirstErrorALimit: bool = false;
  /** These names are imported below other code, which may have used them already. */
  lateImports: Local[] = [];
  private statementStart: i32 = 0;
  /** Reading cannot stop before this offset. */
  private nextImportHint: i32 = 0;
  private isPastImports: bool = false;

  /** Reads a module. After a syntax error, it resumes at the next line that looks like a top-level statement. */
  readModule(start: i32, end: i32): void {
    const replacedCode = this.limitText(startsWith('#!', start) ? find(NEWLINE, start, end) : start, end);
    for (let errors = 0; errors < MAX_ERRORS; errors++) {
      this.statements();
      if (!this.hasError() || this.hasStopped) break;
      if (this.firstErrorOffset === -1) this.keepError();
      const from = this.errorOffset > this.statementStart ? this.errorOffset - 1 : this.statementStart;
      this.clearError();
      this.moveTo(nextTopLevelLine(from, end));
    }
    setCodeAt(end, replacedCode);
  }

  /** Reads code in a template, up to `end` or an unmatched `}`. Returns where it ended, or -1 if it is not code. */
  readEmbedded(start: i32, end: i32): i32 {
    const replacedCode = this.limitText(start, end);
    const firstImport = this.imports.length;
    const scope = this.usage.enter();
    this.eat(Token.Spread);
    while (!this.at(Token.End) && !this.at(Token.CloseBrace))
      if (!this.eat(Token.Semicolon)) this.expressions();
    this.usage.leave(scope);
    this.usage.commitUses(0);
    this.defer(firstImport);
    setCodeAt(end, replacedCode);
    return this.hasError() ? -1 : this.start;
  }

  watch(start: i32, end: i32, binding: Binding): void {
    this.usage.watch(start, end, binding);
    if (this.isPastImports) this.lateImports.push(new Local(start, end, binding));
  }

  trackUsage(found: Import): void {
    // A relative import nearly always leads to a file, so the host need not be asked.
    found.isUsageKnown =
      !this.mayStop ||
      isRelative(found.specifier) ||
      needsUsageCheck(found.specifier, found.form === Form.Require);
    if (found.isUsageKnown) this.usage.unusedImportCount++;
  }

  stopIfDone(): void {
    const usage = this.usage;
    if (this.guesses > 0 || this.isAmbient) return;
    if (usage.depth === 0) usage.commitUses(0);
    if (usage.unusedImportCount > 0 || this.start < this.nextImportHint || !this.mayStop || this.hasConstEnum)
      return;
    // The function around a `require` may still turn out to be invoked immediately.
    if (this.nesting > 0 && this.lastRequire >= this.statementStart) return;
    if (this.hasError() || this.limit - this.start < MIN_SKIPPED_LENGTH) return;
    this.nextImportHint = findImportHint(this.start, this.limit);
    if (this.nextImportHint !== -1) return;
    this.hasStopped = true;
    this.failAt(this.start, 'stopped');
  }

  private statements(): void {
    while (!this.at(Token.End)) {
      this.statementStart = this.start;
      if (!this.at(Token.Import) && !this.at(Token.String)) this.isPastImports = true;
      this.statement();
      if (!this.at(Token.Import)) this.stopIfDone();
    }
  }

  private keepError(): void {
    this.firstErrorOffset = this.errorOffset;
    this.firstErrorDetail =
      this.errorDetail === '' ? `"${tokenText(this.expected)}" was expected` : this.errorDetail;
    this.isFirstErrorALimit = this.isPastLimit;
  }

  private clearError(): void {
    this.errorOffset = -1;
    this.isPastLimit = false;
  }

  /** Writes a zero at `end` to make the lexer stop there, and returns the character that it replaced. */
  private limitText(start: i32, end: i32): i32 {
    const replacedCode = codeAt(end);
    setCodeAt(end, 0);
    this.limit = end;
    this.clearError();
    this.moveTo(start);
    return replacedCode;
  }
}

function nextTopLevelLine(from: i32, end: i32): i32 {
  let offset = find(NEWLINE, from, end);
  while (
    offset < end &&
    codeAt(offset + 1) !== Token.At &&
    (characterClass(codeAt(offset + 1)) & (WORD | DIGIT)) === 0
  ) {
    offset = find(NEWLINE, offset + 1, end);
  }
  return offset;
}
