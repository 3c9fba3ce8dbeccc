import { Lexer } from './lexer';
import { intern } from './names';
import { Form, Import, Loads } from './output';
import { Token } from './tokens';
import { Binding, Usage } from './usage';

/** ../parser.ts lists these in the same order. */
export const enum Erases {
  Unused,
  Marked,
  None,
  All,
}

/** This mirrors `Dialect` in ../facts.ts. The names of the JSX factory and fragment are held as offsets. */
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

/** The parser returns to a checkpoint when a guess about the grammar proves wrong. */
class Checkpoint {
  start: i32 = 0;
  previousEnd: i32 = 0;
  afterNewline: bool = false;
  imports: i32 = 0;
  uses: i32 = 0;
  hadError: bool = false;
}

/** Collects imports and uses as the parser meets them, and takes them back when it backtracks. */
export abstract class Recorder extends Lexer {
  imports: Import[] = [];
  usage: Usage = new Usage();
  /** This counts the guesses that are neither confirmed nor rewound yet. */
  guesses: i32 = 0;
  nesting: i32 = 0;
  /** The error is a limit of this parser, so the code may well be valid. */
  isPastLimit: bool = false;
  /** Checkpoints are reused, because no memory is freed before the next file. */
  private checkpoints: Checkpoint[] = [];
  /** This limits the characters that may be read again, so that nested guesses cannot take exponential time. */
  private backtrackBudget: i32;

  constructor(
    length: i32,
    public dialect: Dialect,
  ) {
    super();
    this.backtrackBudget = 1_000_000 + 20 * length;
  }

  add(specifier: i32, offset: i32, form: Form, loads: Loads): Import {
    const found = new Import(
      specifier,
      offset,
      form,
      this.dialect.erases === Erases.All ? Loads.Never : loads,
    );
    this.imports.push(found);
    return found;
  }

  /** Records an import. The current token must be its specifier. */
  record(offset: i32, form: Form, loads: Loads): Import {
    return this.add(intern(this.start, this.end), offset, form, loads);
  }

  /**
   * Records the first argument of a call if it is a fixed string. The current token is the call's `(`, and stays
   * so.
   */
  recordCall(offset: i32, form: Form, loads: Loads): void {
    this.guess();
    this.next();
    const start = this.start;
    const isFixed = this.at(Token.Backtick) ? !this.templatePart() : this.eat(Token.String);
    const end = isFixed && (this.at(Token.CloseParen) || this.at(Token.Comma)) ? this.previousEnd : start;
    this.rewind();
    if (end - start > 2) this.add(intern(start, end), offset, form, loads);
  }

  /** Returns the imported name that the current word refers to, if any. */
  binding(): Binding | null {
    return this.isWord ? this.usage.findBinding(this.start, this.end) : null;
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

  /** Starts a guess about the grammar. Every guess must end in `rewind` or `confirm`. */
  guess(): void {
    if (this.guesses === this.checkpoints.length) this.checkpoints.push(new Checkpoint());
    const checkpoint = this.checkpoints[this.guesses++];
    checkpoint.start = this.start;
    checkpoint.previousEnd = this.previousEnd;
    checkpoint.afterNewline = this.afterNewline;
    checkpoint.imports = this.imports.length;
    checkpoint.uses = this.usage.pending.length;
    checkpoint.hadError = this.hasError();
  }

  /** Keeps what was read since the guess if it fits and had no error. Otherwise it rewinds. */
  confirm(fits: bool): bool {
    if (fits && !this.hasError()) {
      this.guesses--;
      return true;
    }
    this.rewind();
    return false;
  }

  rewind(): void {
    const checkpoint = this.checkpoints[--this.guesses];
    if (checkpoint.hadError || this.isPastLimit) return;
    this.backtrackBudget -= (this.hasError() ? this.errorOffset : this.start) - checkpoint.start;
    this.errorOffset = -1;
    while (this.imports.length > checkpoint.imports) this.imports.pop();
    this.usage.forget(checkpoint.uses);
    this.moveTo(checkpoint.start);
    this.previousEnd = checkpoint.previousEnd;
    this.afterNewline = checkpoint.afterNewline;
    if (this.backtrackBudget < 0) this.failAtLimit('brackets are nested too deeply to be told apart');
  }

  /** Returns the next token without moving. Every word that can name a variable is returned as `Name`. */
  peek(): Token {
    this.guess();
    this.next();
    let token = this.isName ? Token.Name : this.token;
    if (this.afterNewline) token = Token.None;
    this.rewind();
    return token;
  }

  /** Limits the depth of recursion. The caller must lower `nesting` again when it returns. */
  descend(): void {
    if (++this.nesting <= this.dialect.maxNesting) return;
    this.failAtLimit(this.hasError() ? '' : `code is nested more than ${this.dialect.maxNesting} deep`);
  }

  private failAtLimit(detail: string): void {
    if (!this.hasError()) this.isPastLimit = true;
    this.failAt(this.start, detail);
  }
}
