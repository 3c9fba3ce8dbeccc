// biome-ignore format: a word list
export const enum Token {
  /** `peek` returns `None` when the next token is on another line. */
  None, End, Name, String, Number,
  /** This stands for every binary or assignment operator that the parser need not tell apart. */
  Operator,
  Spread, Arrow, OptionalDot, Increment,
  // A token of one character is that character's code. `Plus` also stands for a minus.
  Bang = 33, Ampersand = 38, OpenParen = 40, CloseParen, Star, Plus, Comma, Dot = 46, Slash,
  Colon = 58, Semicolon, Less, Equals, Greater, Question, At, OpenSquare = 91, CloseSquare = 93,
  Backtick = 96, OpenBrace = 123, Bar, CloseBrace, Tilde,
  // Reserved words, and then those that can also name a variable, in the order of `KEYWORDS`.
  Break = 128, Case, Catch, Class, Const, Continue, Default, Delete, Do, Else, Export,
  Extends, Finally, For, Function, If, Import, In, Instanceof, New, Return, Switch,
  Throw, Try, Typeof, Var, Void, While, With,
  Abstract, Accessor, Async, Declare, Get, Set, Static, Override, Private, Protected, Public, Readonly,
  As, Asserts, Await, Component, Enum, From, Global, Hook, Implements, Infer, Interface, Is, Keyof,
  Let, Module, Namespace, Of, Opaque, Renders, Require, Satisfies, Type, Unique, Using, Yield,
}

// biome-ignore format: a word list
export const KEYWORDS: StaticArray<string> = [
  'break', 'case', 'catch', 'class', 'const', 'continue', 'default', 'delete', 'do', 'else', 'export',
  'extends', 'finally', 'for', 'function', 'if', 'import', 'in', 'instanceof', 'new', 'return', 'switch',
  'throw', 'try', 'typeof', 'var', 'void', 'while', 'with',
  'abstract', 'accessor', 'async', 'declare', 'get', 'set', 'static', 'override', 'private', 'protected', 'public', 'readonly',
  'as', 'asserts', 'await', 'component', 'enum', 'from', 'global', 'hook', 'implements', 'infer', 'interface', 'is', 'keyof',
  'let', 'module', 'namespace', 'of', 'opaque', 'renders', 'require', 'satisfies', 'type', 'unique', 'using', 'yield',
];

export function isReserved(token: Token): bool {
  return token >= Token.Break && token <= Token.With;
}

export function isMemberModifier(token: Token): bool {
  return token >= Token.Abstract && token <= Token.Readonly;
}

export function isParameterModifier(token: Token): bool {
  return token >= Token.Override && token <= Token.Readonly;
}

export function isOpening(token: Token): bool {
  return (
    token === Token.OpenParen ||
    token === Token.OpenSquare ||
    token === Token.OpenBrace ||
    token === Token.Less
  );
}

export function isClosing(token: Token): bool {
  return (
    token === Token.CloseParen ||
    token === Token.CloseSquare ||
    token === Token.CloseBrace ||
    token === Token.Greater
  );
}

export function closingBracket(opening: Token): Token {
  return opening + (opening === Token.OpenParen ? 1 : 2);
}

/** Returns the text of a keyword or of a one-character token. */
export function tokenText(token: Token): string {
  return token >= Token.Break ? KEYWORDS[token - Token.Break] : String.fromCharCode(token);
}
