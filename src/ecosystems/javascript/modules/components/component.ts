import type { Dialect, FileFacts } from '../../parser/facts.js';
import { Reader } from '../../parser/reader.js';
import { type Compiler, JAVASCRIPT, typeScript } from '../config/dialect.js';
import { attributeOf, type Markup, type Span, type Tag } from './markup.js';

const WORD = /(?<![\w$.])[A-Za-z_$][\w$]*/g;
const CODE_TYPE = /^(?:module|ts|(?:text|application)\/(?:javascript|typescript|babel))$/;
const BRACE_OR_STRING = /[{}]|"(?:[^"\\\n]|\\.){0,999}"|'(?:[^'\\\n]|\\.){0,999}'/g;

/** The scripts that hold code, unlike those of JSON or of a template language. */
export function scriptsIn(text: string, { tags }: Markup): Tag[] {
  return tags.filter(
    (tag) => tag.name === 'script' && CODE_TYPE.test(attributeOf(text, tag, 'type') ?? 'module'),
  );
}

export function dialectOfScripts(text: string, scripts: readonly Tag[], compiler: Compiler): Dialect {
  const languages = scripts.map(
    (tag) => attributeOf(text, tag, 'lang') ?? attributeOf(text, tag, 'type') ?? '',
  );
  if (languages.includes('tsx')) return typeScript(compiler, true, text);
  return languages.some((name) => /^ts$|typescript$/.test(name))
    ? typeScript(compiler, false, text)
    : JAVASCRIPT;
}

/** Reads the scripts as one module, then what the markup uses of it. */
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
  if (markup.unclosed !== undefined) reader.noteFault(markup.unclosed, 'a script is never closed');
  readTemplate(reader);
  reader.revisit(readScripts);
  return reader.facts();
}

/** For text that is no plain expression: any word may be a use. */
export function useWords(reader: Reader, code: string): void {
  for (const [word] of code.matchAll(WORD)) reader.useName(word);
}

export function useCode(reader: Reader, text: string, [start, end]: Span): void {
  if (reader.readEmbedded(start, end) === undefined) useWords(reader, text.slice(start, end));
}

/** From inside a brace to just after its partner, without parsing. */
export function afterClosingBrace(text: string, start: number): number {
  let depth = 1;
  BRACE_OR_STRING.lastIndex = start;
  for (let found = BRACE_OR_STRING.exec(text); found; found = BRACE_OR_STRING.exec(text)) {
    if (found[0] === '{') depth++;
    else if (found[0] === '}' && --depth === 0) return BRACE_OR_STRING.lastIndex;
  }
  return text.length;
}
