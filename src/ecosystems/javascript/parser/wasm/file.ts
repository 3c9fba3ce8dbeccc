import { classOf, DIGIT, NEWLINE, WORD } from './characters';
import { matters, nextSignOfImport } from './host';
import { ModuleParser } from './modules';
import { codeAt, find, setCodeAt, startsWith } from './text';
import { spellingOf, Token } from './tokens';
import { Binding, Import, Local } from './usage';

const MAX_FAULTS = 100;
/** Stopping gains nothing so near the end, and a syntax error there is worth reporting. */
const SHORT_REST = 400;

/** Reads whole modules and code in templates, and can stop once the rest cannot change an edge. */
export class FileParser extends ModuleParser {
  mayStop: bool = false;
  hasStopped: bool = false;
  /** -1 without one. */
  firstFaultOffset: i32 = -1;
  firstFaultDetail: string = '';
  isFirstFaultALimit: bool = false;
  /** Names that are imported below other code. */
  late: Local[] = [];
  private statementStart: i32 = 0;
  /** Reading cannot stop before this offset. */
  private nextSign: i32 = 0;
  private isPastImports: bool = false;

  /** After a fault it goes on at the next line that looks like a top-level statement. */
  readModule(start: i32, end: i32): void {
    const covered = this.confine(startsWith('#!', start) ? find(NEWLINE, start, end) : start, end);
    for (let faults = 0; faults < MAX_FAULTS; faults++) {
      this.statements();
      if (!this.hasFault() || this.hasStopped) break;
      if (this.firstFaultOffset === -1) this.keepFault();
      const from = this.faultOffset > this.statementStart ? this.faultOffset - 1 : this.statementStart;
      this.clearFault();
      this.moveTo(nextTopLevelLine(from, end));
    }
    setCodeAt(end, covered);
  }

  /** Reads code in a template, up to `end` or a stray `}`. Gives where it ended, or -1 if it is not code. */
  readEmbedded(start: i32, end: i32): i32 {
    const covered = this.confine(start, end);
    const firstImport = this.imports.length;
    const scope = this.usage.enter();
    this.eat(Token.Spread);
    while (!this.at(Token.End) && !this.at(Token.CloseBrace))
      if (!this.eat(Token.Semicolon)) this.expressions();
    this.usage.leave(scope);
    this.usage.settle(0);
    this.defer(firstImport, 1);
    setCodeAt(end, covered);
    return this.hasFault() ? -1 : this.start;
  }

  watch(start: i32, end: i32, binding: Binding): void {
    this.usage.watch(start, end, binding);
    if (this.isPastImports) this.late.push(new Local(start, end, binding));
  }

  awaitUse(found: Import): void {
    found.isAwaited = !this.mayStop || matters(found.id);
    if (found.isAwaited) this.usage.undecided++;
  }

  pause(): void {
    const usage = this.usage;
    if (this.guesses > 0 || this.isAmbient) return;
    if (usage.depth === 0) usage.settle(0);
    if (usage.undecided > 0 || this.start < this.nextSign || !this.mayStop || this.hasConstEnum) return;
    // The function around a `require` may yet turn out to be called on the spot.
    if (this.nesting > 0 && this.lastRequire >= this.statementStart) return;
    if (this.hasFault() || this.limit - this.start < SHORT_REST) return;
    this.nextSign = nextSignOfImport(this.start);
    if (this.nextSign !== -1) return;
    this.hasStopped = true;
    this.failAt(this.start, 'stopped');
  }

  private statements(): void {
    while (!this.at(Token.End)) {
      this.statementStart = this.start;
      if (!this.at(Token.Import) && !this.at(Token.String)) this.isPastImports = true;
      this.statement();
      if (!this.at(Token.Import)) this.pause();
    }
  }

  private keepFault(): void {
    this.firstFaultOffset = this.faultOffset;
    this.firstFaultDetail =
      this.faultDetail === '' ? `"${spellingOf(this.expected)}" was expected` : this.faultDetail;
    this.isFirstFaultALimit = this.isPastLimit;
  }

  private clearFault(): void {
    this.faultOffset = -1;
    this.isPastLimit = false;
  }

  /** Ends the text at `end`, and gives the character to put back there. */
  private confine(start: i32, end: i32): i32 {
    const covered = codeAt(end);
    setCodeAt(end, 0);
    this.limit = end;
    this.clearFault();
    this.moveTo(start);
    return covered;
  }
}

function nextTopLevelLine(from: i32, end: i32): i32 {
  let at = find(NEWLINE, from, end);
  while (at < end && codeAt(at + 1) !== Token.At && (classOf(codeAt(at + 1)) & (WORD | DIGIT)) === 0) {
    at = find(NEWLINE, at + 1, end);
  }
  return at;
}
