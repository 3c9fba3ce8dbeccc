import { DEFAULT_NAME } from '../names';
import { exportLocal, Loads, Meaning, noteDeclaration } from '../output';
import { isOpening, Token } from '../tokens';
import { StatementParser } from './statements';

/** This says how the current declaration is exported. */
export const enum Exporting {
  None,
  OwnName,
  Default,
}

/** Parses declarations, and reports whether each top-level name is a value or only a type. */
export abstract class DeclarationParser extends StatementParser {
  exporting: Exporting = Exporting.None;
  /** This is true inside a `declare` statement. */
  isAmbient: bool = false;
  hasConstEnum: bool = false;

  abstract importDeclaration(isExported: bool): bool;
  abstract exportDeclaration(isDecorated: bool): void;

  declaration(isDecorated: bool): bool {
    switch (this.token) {
      case Token.Import:
        return this.importDeclaration(false);
      case Token.Export:
        this.exportDeclaration(isDecorated);
        return true;
      case Token.Function:
        this.functionDeclaration();
        return true;
      case Token.Class:
        if (this.usage.depth === 0) this.noteClass();
        this.classRest(isDecorated, false);
        return true;
      case Token.At:
        this.decorators();
        if (!this.nestedDeclaration(true)) this.fail(Token.Class);
        return true;
      default:
        return this.atVariables() ? this.variableStatement() : this.contextualDeclaration(isDecorated);
    }
  }

  nestedDeclaration(isDecorated: bool): bool {
    this.descend();
    const isDeclared = this.declaration(isDecorated);
    this.nesting--;
    return isDeclared;
  }

  noteVariable(): void {
    this.noteName(Meaning.Value);
  }

  private noteName(meaning: Meaning): void {
    if (this.usage.depth > 0 || !this.isName || !this.dialect.typescript) return;
    noteDeclaration(this.start, this.end, meaning);
    if (this.exporting === Exporting.None) return;
    exportLocal(
      this.exporting === Exporting.OwnName ? this.start : DEFAULT_NAME,
      this.end,
      this.start,
      this.end,
    );
  }

  private noteClass(): void {
    this.guess();
    this.next();
    this.noteName(Meaning.Value);
    this.rewind();
  }

  private variableStatement(): bool {
    const isHoisted = this.at(Token.Var);
    const isConstant = this.at(Token.Const);
    this.next();
    if (isConstant && this.at(Token.Enum)) this.enumDeclaration(Meaning.ConstEnum);
    else {
      this.variables(isHoisted);
      this.endOfStatement();
    }
    return true;
  }

  private functionDeclaration(): void {
    this.next();
    this.eat(Token.Star);
    this.noteName(Meaning.Value);
    if (this.isName) this.declareName(false);
    if (!this.functionRest()) this.endOfStatement();
  }

  /** These words are plain names unless the right token follows on their line. */
  private contextualDeclaration(isDecorated: bool): bool {
    const token = this.token;
    if (!this.isName || token === Token.Name) return false;
    const next = this.peek();
    switch (token) {
      case Token.Async:
      case Token.Abstract:
      case Token.Opaque:
        if (
          next !== Token.Function &&
          (token === Token.Async || (next !== Token.Class && next !== Token.Name))
        )
          return false;
        this.next();
        return this.nestedDeclaration(isDecorated);
      case Token.Type:
      case Token.Interface:
        if (next !== Token.Name) return false;
        this.typeDeclaration();
        return true;
      case Token.Enum:
        this.enumDeclaration(Meaning.Value);
        return true;
      case Token.Namespace:
      case Token.Module:
      case Token.Global:
        if (token === Token.Global ? next !== Token.OpenBrace : next !== Token.Name && next !== Token.String)
          return false;
        this.namespaceDeclaration();
        return true;
      case Token.Declare:
        if (!mayFollowDeclare(next)) return false;
        this.ambient();
        return true;
      case Token.Component:
      case Token.Hook:
        if (this.dialect.typescript || next !== Token.Name) return false;
        this.functionDeclaration();
        return true;
      default:
        return false;
    }
  }

  private typeDeclaration(): void {
    const isInterface = this.at(Token.Interface);
    this.next();
    this.noteName(Meaning.Type);
    this.next();
    this.typeParameters();
    if (isInterface) {
      while (this.eat(Token.Extends) || this.eat(Token.Comma)) this.typeExpression();
      if (this.at(Token.OpenBrace)) this.brackets();
      else this.fail(Token.OpenBrace);
      return;
    }
    this.annotation();
    this.expect(Token.Equals);
    this.typeExpression();
    this.endOfStatement();
  }

  private enumDeclaration(meaning: Meaning): void {
    this.next();
    if (meaning === Meaning.ConstEnum) this.hasConstEnum = true;
    this.noteName(meaning);
    this.declareName(false);
    if (this.eat(Token.Of)) this.skipWord();
    const scope = this.usage.enter();
    this.expect(Token.OpenBrace);
    while (this.until(Token.CloseBrace)) {
      if (this.isName) this.declareName(false);
      else if (!this.eat(Token.Spread)) this.propertyKey();
      if (this.eat(Token.Equals)) this.expression(false);
      if (!this.at(Token.CloseBrace)) this.expect(Token.Comma);
    }
    this.usage.leave(scope);
  }

  private namespaceDeclaration(): void {
    if (!this.at(Token.Global)) this.next();
    this.noteName(Meaning.Value);
    do this.next();
    while (this.eat(Token.Dot));
    if (this.at(Token.OpenBrace)) this.body();
    else this.endOfStatement();
  }

  private ambient(): void {
    const isAmbient = this.isAmbient;
    const usage = this.usage;
    const imports = this.imports;
    const firstUse = usage.pending.length;
    const firstImport = imports.length;
    this.isAmbient = true;
    this.next();
    if (this.dialect.typescript) this.statement();
    else this.flowDeclaration();
    this.isAmbient = isAmbient;
    usage.forget(firstUse);
    for (let index = firstImport; index < imports.length; index++) imports[index].loads = Loads.Never;
  }

  /** Flow's `declare` has a grammar of its own, all of it types. It ends where a line starts with a word. */
  private flowDeclaration(): void {
    let mayEnd = false;
    while (!this.eat(Token.Semicolon) && !this.at(Token.CloseBrace) && !this.at(Token.End)) {
      if (mayEnd && this.afterNewline && this.isWord && !this.at(Token.Extends)) return;
      const opens = isOpening(this.token);
      mayEnd = opens || this.isName || this.at(Token.Void) || this.at(Token.String) || this.at(Token.Number);
      if (opens) this.brackets();
      else this.next();
    }
  }
}

function mayFollowDeclare(token: Token): bool {
  if (token === Token.Name || token === Token.Export) return true;
  return token === Token.Const || token === Token.Var || token === Token.Function || token === Token.Class;
}
