import { DEFAULT_NAME, WHOLE_MODULE } from '../names';
import {
  exportImported,
  exportLocal,
  exportStar,
  exportType,
  Form,
  Import,
  Loads,
  Meaning,
  noteDeclaration,
} from '../output';
import { Erases } from '../recorder';
import { textEquals } from '../text/text';
import { Token } from '../tokens';
import { Binding } from '../usage';
import { DeclarationParser, Exporting } from './declarations';

/** This is one entry of an import or export list, such as `name as alias`. */
class Specifier {
  constructor(
    public start: i32,
    public end: i32,
    public aliasStart: i32,
    public aliasEnd: i32,
    public isType: bool,
  ) {}
}

/** Parses import and export statements. */
export abstract class ModuleParser extends DeclarationParser {
  /** This is called for an import that loads only if one of its names is used as a value. */
  abstract trackUsage(found: Import): void;
  abstract watch(start: i32, end: i32, binding: Binding): void;

  importDeclaration(isExported: bool): bool {
    const start = this.start;
    this.guess();
    this.next();
    if (!this.confirm(!this.at(Token.OpenParen) && !this.at(Token.Dot))) return false;
    if (this.at(Token.String)) {
      this.source(start, Form.Import, Loads.Always);
      return true;
    }
    const mayBeType = this.at(Token.Type) || this.at(Token.Typeof);
    const hasModifier = this.importModifier();
    const isType = hasModifier && mayBeType;
    const names: Specifier[] = [];
    if (this.isName) {
      const name = this.aliasFor(DEFAULT_NAME, isType);
      if (this.eat(Token.Equals)) {
        this.importEquals(start, name, isExported);
        return true;
      }
      names.push(name);
      this.eat(Token.Comma);
    }
    if (this.eat(Token.Star)) {
      this.expect(Token.As);
      names.push(this.aliasFor(WHOLE_MODULE, isType));
    } else if (this.at(Token.OpenBrace)) this.specifiers(names);
    this.expect(Token.From);
    this.bind(
      this.source(start, Form.Import, hasModifier ? Loads.Never : this.loading(names)),
      names,
      isType,
    );
    return true;
  }

  exportDeclaration(isDecorated: bool): void {
    const start = this.start;
    this.next();
    const next = this.at(Token.Type) ? this.peek() : Token.End;
    const isType =
      (next === Token.OpenBrace || next === Token.Star || next === Token.None) && this.eat(Token.Type);
    if (this.at(Token.Star)) this.exportAll(start, isType);
    else if (this.at(Token.OpenBrace)) this.exportList(start, isType);
    else if (this.at(Token.Import)) this.importDeclaration(true);
    else if (this.eat(Token.As)) this.statement();
    else if (this.eat(Token.Equals)) this.exportValue();
    else {
      const isDefault = this.eat(Token.Default);
      const outer = this.exporting;
      this.exporting = isDefault ? Exporting.Default : Exporting.OwnName;
      const isDeclared = !this.at(Token.Import) && this.nestedDeclaration(isDecorated);
      this.exporting = outer;
      if (isDeclared) return;
      if (isDefault && !(this.at(Token.From) && this.peek() === Token.String)) this.exportValue();
      else this.exportDefaultFrom(start, isDefault);
    }
  }

  /** Moves past `type`, `typeof`, `defer` or `source`, unless that word is the name of a default import. */
  private importModifier(): bool {
    const isPhase = textEquals('defer', this.start, this.end) || textEquals('source', this.start, this.end);
    if (!isPhase && !this.at(Token.Type) && !this.at(Token.Typeof)) return false;
    this.guess();
    this.next();
    const isOwnName =
      this.at(Token.Comma) || this.at(Token.Equals) || (this.at(Token.From) && this.peek() === Token.String);
    return this.confirm(!isOwnName);
  }

  private loading(names: Specifier[]): Loads {
    const erases = this.dialect.erases;
    if (erases === Erases.None) return Loads.Always;
    if (!areAllTypes(names)) return erases === Erases.Unused ? Loads.IfUsed : Loads.Always;
    return erases === Erases.Marked && names.length === 0 ? Loads.Always : Loads.Never;
  }

  private bind(source: Import | null, names: Specifier[], areTypes: bool): void {
    if (!source || !this.dialect.typescript || this.usage.depth > 0) return;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (name.isType || areTypes) noteDeclaration(name.aliasStart, name.aliasEnd, Meaning.Type);
      else this.watch(name.aliasStart, name.aliasEnd, new Binding(source, name.start, name.end));
    }
    source.isTypeOnly = areAllTypes(names);
    if (source.loads === Loads.IfUsed) this.trackUsage(source);
  }

  private importEquals(start: i32, name: Specifier, isExported: bool): void {
    if (this.at(Token.Require) && this.peek() === Token.OpenParen) {
      this.next();
      this.next();
      name.start = WHOLE_MODULE;
      const names: Specifier[] = [name];
      let loads = isExported ? Loads.Always : this.loading(names);
      if (name.isType) loads = Loads.Never;
      if (this.at(Token.String)) this.bind(this.record(start, Form.Require, loads), names, name.isType);
      this.expect(Token.String);
      this.expect(Token.CloseParen);
    } else {
      // `import B = A.B` uses A only if B is used.
      const binding: Binding | null = name.isType ? null : this.binding();
      if (isExported) this.usage.use(binding);
      else if (binding) this.watch(name.aliasStart, name.aliasEnd, binding);
      do this.skipWord();
      while (this.eat(Token.Dot));
    }
    this.endOfStatement();
  }

  /** Reads a word or a string as the local alias of the name at the offset `name`. */
  private aliasFor(name: i32, isType: bool): Specifier {
    const specifier = new Specifier(name, this.end, this.start, this.end, isType);
    if (!this.eat(Token.String)) this.skipWord();
    return specifier;
  }

  private specifiers(names: Specifier[]): void {
    this.next();
    while (this.until(Token.CloseBrace)) {
      const isMarked = this.at(Token.Type) || this.at(Token.Typeof);
      const words: Specifier[] = [];
      let beforeLast = Token.None;
      let last = Token.None;
      do {
        beforeLast = last;
        last = this.token;
        words.push(this.aliasFor(this.start, false));
      } while (words.length < 4 && (this.isWord || this.at(Token.String)));
      // `A` and `A as B` have an odd number of words, whatever they are; a `type` before them makes it even.
      const isType = words.length % 2 === 0;
      if ((isType && !isMarked) || (words.length > 2 && beforeLast !== Token.As)) this.fail(Token.CloseBrace);
      const name = words[isType ? 1 : 0];
      const alias = words[words.length - 1];
      names.push(new Specifier(name.start, name.end, alias.start, alias.end, isType));
      if (!this.at(Token.CloseBrace)) this.expect(Token.Comma);
    }
  }

  /** Reads the module specifier, any import attributes, and the end of the statement. */
  private source(start: i32, form: Form, loads: Loads): Import | null {
    if (!this.at(Token.String)) {
      this.fail();
      return null;
    }
    const found = this.record(start, form, this.isAmbient ? Loads.Never : loads);
    this.next();
    const hasAttributes = this.at(Token.With) || (this.at(Token.Name) && !this.afterNewline);
    if (hasAttributes && this.peek() === Token.OpenBrace) {
      this.next();
      this.brackets();
    }
    this.endOfStatement();
    return found;
  }

  private exportAll(start: i32, isType: bool): void {
    this.next();
    const name = this.eat(Token.As) ? this.aliasFor(WHOLE_MODULE, isType) : null;
    this.expect(Token.From);
    const source = this.source(start, Form.Export, isType ? Loads.Never : Loads.Always);
    if (!source || this.usage.depth > 0) return;
    if (!name) exportStar(source);
    else if (isType) exportType(name.aliasStart, name.aliasEnd);
    else exportImported(name.aliasStart, name.aliasEnd, source, name.start, name.end);
  }

  private exportList(start: i32, areTypes: bool): void {
    const names: Specifier[] = [];
    this.specifiers(names);
    let source: Import | null = null;
    if (this.eat(Token.From))
      source = this.source(start, Form.Export, areTypes ? Loads.Never : this.loading(names));
    else this.endOfStatement();
    if (this.usage.depth > 0 || !this.dialect.typescript) return;
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (name.isType || areTypes) exportType(name.aliasStart, name.aliasEnd);
      else
        this.exportName(
          name,
          source ? new Binding(source, name.start, name.end) : this.usage.findBinding(name.start, name.end),
        );
    }
  }

  private exportName(name: Specifier, binding: Binding | null): void {
    if (binding) {
      this.usage.forward(binding, true);
      exportImported(name.aliasStart, name.aliasEnd, binding.source, binding.start, binding.end);
    } else exportLocal(name.aliasStart, name.aliasEnd, name.start, name.end);
  }

  /** Reads the value after `export default` or `export =`. A name on its own may be a type. */
  private exportValue(): void {
    const usage = this.usage;
    const isName = this.isName;
    const name = new Specifier(this.start, this.end, DEFAULT_NAME, this.end, false);
    const firstUse = usage.pending.length;
    this.expression(false);
    if (isName && this.previousEnd === name.end && usage.depth === 0) {
      usage.forget(firstUse);
      this.exportName(name, usage.findBinding(name.start, name.end));
    }
    this.endOfStatement();
  }

  /** Reads Babel's proposal `export name from`, where a list may follow the name. */
  private exportDefaultFrom(start: i32, isDefault: bool): void {
    if (!isDefault) this.skipWord();
    if (this.eat(Token.Comma)) this.specifiers([]);
    this.expect(Token.From);
    this.source(start, Form.Export, Loads.Always);
  }
}

function areAllTypes(names: Specifier[]): bool {
  for (let index = 0; index < names.length; index++) if (!names[index].isType) return false;
  return true;
}
