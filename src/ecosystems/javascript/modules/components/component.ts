// Holds what the readers of components share: finding the scripts, and reading them as one module.
import type { Dialect, FileFacts } from '../../parser/facts.js';
import { Reader } from '../../parser/reader.js';
import { type CompilerSettings, chooseTypeScriptDialect, JAVASCRIPT } from '../config/dialect.js';
import { type Markup, readAttributeValue, type Span, type Tag } from './markup.js';

const WORD = /(?<![\w$.])[A-Za-z_$][\w$]*/g;
const CODE_TYPE = /^(?:module|ts|(?:text|application)\/(?:javascript|typescript|babel))$/;
const BRACE_OR_STRING = /[{}]|"(?:[^"\\\n]|\\.){0,999}"|'(?:[^'\\\n]|\\.){0,999}'/g;

/** Returns the script tags that hold code, leaving out those with JSON or a template language. */
export function findScripts(text: string, { tags }: Markup): Tag[] {
  return tags.filter(
    (tag) => tag.name === 'script' && CODE_TYPE.test(readAttributeValue(text, tag, 'type') ?? 'module'),
  );
}

export function chooseScriptDialect(
  text: string,
  scripts: readonly Tag[],
  compiler: CompilerSettings,
): Dialect {
  const languages = scripts.map(
    (tag) => readAttributeValue(text, tag, 'lang') ?? readAttributeValue(text, tag, 'type') ?? '',
  );
  if (languages.includes('tsx')) return chooseTypeScriptDialect(compiler, true, text);
  return languages.some((name) => /^ts$|typescript$/.test(name))
    ? chooseTypeScriptDialect(compiler, false, text)
    : JAVASCRIPT;
}

/** Reads the scripts as one module, and then finds which of their imports the markup uses. */
export function readComponent(
  text: string,
  dialect: Dialect,
  markup: Markup,
  scripts: readonly Tag[],
  readTemplate: (reader: Reader) => void,
): FileFacts {
  const reader = new Reader(text, dialect);
  const readScripts = (): void => {
    for (const { content } of scripts) if (content) reader.readModule(...content);
  };
  for (const { attributes } of scripts) {
    const source = attributes.find(({ name }) => name === 'src')?.value;
    if (source) reader.record(text.slice(...source), source[0], 'import', 'always');
  }
  readScripts();
  if (markup.unclosed !== undefined) reader.noteError(markup.unclosed, 'a script is never closed');
  readTemplate(reader);
  reader.revisit(readScripts);
  return reader.facts();
}

/** Counts every word as a use. This is for text that cannot be parsed as an expression. */
export function useWords(reader: Reader, code: string): void {
  for (const [word] of code.matchAll(WORD)) reader.useName(word);
}

export function useCode(reader: Reader, text: string, [start, end]: Span): void {
  if (reader.readEmbedded(start, end) === undefined) useWords(reader, text.slice(start, end));
}

/** Returns the offset after the `}` that closes the braces around `start`, without parsing the code. */
export function skipPastClosingBrace(text: string, start: number): number {
  let depth = 1;
  BRACE_OR_STRING.lastIndex = start;
  for (let found = BRACE_OR_STRING.exec(text); found; found = BRACE_OR_STRING.exec(text)) {
    if (found[0] === '{') depth++;
    else if (found[0] === '}' && --depth === 0) return BRACE_OR_STRING.lastIndex;
  }
  return text.length;
}
