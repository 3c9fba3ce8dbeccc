import { skipAnnotations, skipTypeArguments } from './directives.js';
import type { Lexer } from './lexer.js';

const MAX_PARAMETERS = 2;
/** After one of these, `main(...)` is a setter, a type's constructor or a member. */
const NOT_A_FUNCTION: ReadonlySet<string> = new Set(['set', 'class', 'enum', 'type', 'const', '.']);
const BODY_STARTS: ReadonlySet<string> = new Set(['{', 'async', 'sync']);

/** Says whether a top-level function `main` of at most two parameters is declared. Reads to the end of the text. */
export function findMain(lexer: Lexer): boolean {
  let hasMain = false;
  let previous = '';
  let isExternal = false;
  skipAnnotations(lexer);
  while (!lexer.hasKind('end')) {
    const { text } = lexer;
    lexer.skipBalanced();
    if (text === 'external' || text === ';' || text === '{') isExternal = text === 'external';
    else if (text === 'main' && !NOT_A_FUNCTION.has(previous)) {
      skipTypeArguments(lexer);
      // A call has arguments too, but no body.
      if (lexer.accept('(') && countParameters(lexer) <= MAX_PARAMETERS)
        hasMain ||= isExternal || BODY_STARTS.has(lexer.text) || (lexer.accept('=') && lexer.is('>'));
    }
    previous = text;
    skipAnnotations(lexer);
  }
  return hasMain;
}

/** Reads from just inside the opening parenthesis to just after the closing one. */
function countParameters(lexer: Lexer): number {
  let parameters = 0;
  let isAtStart = true;
  // Commas between `<` and `>` separate types, so each `>` restores the count that its `<` saved.
  let savedCounts: number[] = [];
  while (!lexer.hasKind('end') && !lexer.accept(')')) {
    const { text } = lexer;
    // Optional and named parameters count too, so their brackets are entered.
    if (isAtStart && (lexer.accept('[') || lexer.accept('{'))) continue;
    if (isAtStart && text !== ']' && text !== '}') parameters++;
    isAtStart = text === ',';
    if (text === '<') savedCounts.push(parameters);
    else if (text === '>') parameters = savedCounts.pop() ?? parameters;
    else if (text === '=') savedCounts = [];
    lexer.skipBalanced();
  }
  return parameters;
}
