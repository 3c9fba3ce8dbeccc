import { Erases, Form, Loads, newImport } from './host';
import { Lexer } from './lexer';
import { Token } from './tokens';
import { Binding, Import, Usage } from './usage';

/** As `Dialect` in ../facts.ts. A name is the text between two offsets. */
export class Dialect {
  typescript: bool = false;
  jsx: bool = false;
  erases: Erases = Erases.Unused;
  decoratorMetadata: bool = false;
  strictNullChecks: bool = false;
  factoryStart: i32 = 0;
  fragmentStart: i32 = 0;
  fragmentEnd: i32 = 0;
  maxNesting: i32 = 0;
}

/** A place to come back to when a guess at the grammar proves wrong. */
class Checkpoint {
  start: i32 = 0;
  previousEnd: i32 = 0;
  afterNewline: bool = false;
  imports: i32 = 0;
  uses: i32 = 0;
  hadFault: bool = false;
}

/** Collects imports and uses as the parser meets them, and takes them back when it backtracks. */
export abstract class Recorder extends Lexer {
  imports: Import[] = [];
  usage: Usage = new Usage();
  /** How many guesses are open. */
  guesses: i32 = 0;
  nesting: i32 = 0;
  /** The fault is no syntax error: the code is beyond what we are willing to read. */
  isPastLimit: bool = false;
  /** Used again and again, since nothing is freed before the next file. */
  private checkpoints: Checkpoint[] = [];
  /** How much more text may be read twice, so that nested guesses cannot take exponential time. */
  private patience: i32;

  constructor(
    length: i32,
    public dialect: Dialect,
  ) {
    super();
    this.patience = 1_000_000 + 20 * length;
  }

  add(id: i32, loads: Loads): Import {
    const found = new Import(id, this.dialect.erases === Erases.All ? Loads.Never : loads);
    this.imports.push(found);
    return found;
  }

  /** At the string that is its specifier. */
  record(offset: i32, form: Form, loads: Loads): Import {
    return this.add(newImport(this.start, this.end, offset, form), loads);
  }

  /** At the `(` of a call: records its first argument if that is a fixed string. Does not move. */
  recordCall(offset: i32, form: Form): void {
    this.guess();
    this.next();
    const start = this.start;
    const isFixed = this.at(Token.Backtick) ? !this.templatePart() : this.eat(Token.String);
    const end = isFixed && (this.at(Token.CloseParen) || this.at(Token.Comma)) ? this.previousEnd : start;
    this.rewind();
    if (end - start <= 2) return;
    this.add(newImport(start, end, offset, form), form === Form.Require ? Loads.Always : Loads.Never);
  }

  /** The import that the current word names, if any. */
  binding(): Binding | null {
    return this.isWord ? this.usage.bindingOf(this.start, this.end) : null;
  }

  /** Moves past a name that a declaration introduces. */
  declareName(isHoisted: bool): void {
    if (this.isName) {
      this.usage.declareName(this.start, this.end, isHoisted);
      this.next();
    } else this.fail();
  }

  skipWord(): void {
    if (this.isWord) this.next();
    else this.fail();
  }

  /** Must end in `rewind` or `confirm`. */
  guess(): void {
    if (this.guesses === this.checkpoints.length) this.checkpoints.push(new Checkpoint());
    const checkpoint = this.checkpoints[this.guesses++];
    checkpoint.start = this.start;
    checkpoint.previousEnd = this.previousEnd;
    checkpoint.afterNewline = this.afterNewline;
    checkpoint.imports = this.imports.length;
    checkpoint.uses = this.usage.pending.length;
    checkpoint.hadFault = this.hasFault();
  }

  /** Keeps what was read since the guess if it fits and held no fault; otherwise goes back. */
  confirm(fits: bool): bool {
    if (fits && !this.hasFault()) {
      this.guesses--;
      return true;
    }
    this.rewind();
    return false;
  }

  rewind(): void {
    const checkpoint = this.checkpoints[--this.guesses];
    if (checkpoint.hadFault || this.isPastLimit) return;
    this.patience -= (this.hasFault() ? this.faultOffset : this.start) - checkpoint.start;
    this.faultOffset = -1;
    while (this.imports.length > checkpoint.imports) this.imports.pop();
    this.usage.forget(checkpoint.uses);
    this.moveTo(checkpoint.start);
    this.previousEnd = checkpoint.previousEnd;
    this.afterNewline = checkpoint.afterNewline;
    if (this.patience < 0) this.refuse('brackets are nested too deeply to be told apart');
  }

  /** The next token, with every word that can name a variable as `Name`. */
  peek(): Token {
    this.guess();
    this.next();
    const token = this.afterNewline ? Token.None : this.isName ? Token.Name : this.token;
    this.rewind();
    return token;
  }

  /** Bounds the parser's recursion. Whoever calls it lowers `nesting` again. */
  descend(): void {
    if (++this.nesting <= this.dialect.maxNesting) return;
    this.refuse(this.hasFault() ? '' : `code is nested more than ${this.dialect.maxNesting} deep`);
  }

  private refuse(detail: string): void {
    if (!this.hasFault()) this.isPastLimit = true;
    this.failAt(this.start, detail);
  }
}
