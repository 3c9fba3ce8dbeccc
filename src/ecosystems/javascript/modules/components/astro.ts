// Reads the imports of an Astro component.
import type { FileFacts } from '../../parser/facts.js';
import { Reader } from '../../parser/reader.js';
import { type CompilerSettings, chooseTypeScriptDialect } from '../config/dialect.js';
import { findScripts, skipPastClosingBrace, useWords } from './component.js';
import { readAttributeValue, readMarkup, type Span, type Tag } from './markup.js';

/** A failed attempt to parse an expression may read to the end of the file, so the attempts are limited. */
const MAX_FAILURES = 100;

export function readAstro(text: string, compiler: CompilerSettings): FileFacts {
  const plain = { ...compiler, jsxFactory: '', jsxFragment: '' };
  const opening = /^\s*(?:<!--[^>]*-->\s*)?---/.exec(text)?.[0].length;
  const closing = opening === undefined ? 0 : opening + text.slice(opening).search(/\n[ \t]*---|$/);
  const reader = new Reader(text, chooseTypeScriptDialect(plain, true, ''));
  const readFrontmatter = (): void => reader.readModule(opening ?? 0, closing);
  readFrontmatter();
  if (opening !== undefined && closing === text.length)
    reader.noteError(0, 'the frontmatter is never closed');

  let failures = 0;
  const markup = readMarkup(text, closing, {
    opener: '{',
    container: '',
    skipCode(start: number): number {
      const brace = failures < MAX_FAILURES ? reader.readEmbedded(start, text.length) : undefined;
      if (brace !== undefined) return brace + 1;
      // Astro also takes HTML here that JSX forbids, such as an unclosed `<br>`.
      failures++;
      const end = skipPastClosingBrace(text, start);
      useWords(reader, text.slice(start, end));
      return end;
    },
    hasRawContent: (tag: Tag): boolean =>
      tag.name === 'script' || tag.name === 'style' || readAttributeValue(text, tag, 'is:raw') !== undefined,
  });
  for (const { name, attributes } of markup.tags) {
    if (/^[A-Z]|\./.test(name)) reader.useName(name.split('.')[0] as string);
    for (const { value } of attributes) if (text[value[0]] === '`') useWords(reader, text.slice(...value));
  }
  reader.revisit(readFrontmatter);
  for (const script of findScripts(text, markup)) recordClientScript(reader, text, script, plain);
  return reader.facts();
}

/**
 * Records the imports of a client script. Astro bundles it for the browser, so they do not load with the
 * component.
 */
function recordClientScript(reader: Reader, text: string, script: Tag, compiler: CompilerSettings): void {
  // With any other attribute, Astro leaves the script as it is.
  if (script.attributes.some(({ name }) => name !== 'src')) return;
  const [start, end]: Span = script.content ?? [0, 0];
  const source = script.attributes[0]?.value;
  if (source) reader.record(text.slice(...source), source[0], 'dynamic', 'never');
  const { imports } = new Reader(
    text.slice(start, end),
    chooseTypeScriptDialect(compiler, false, ''),
  ).readFile();
  for (const { specifier, offset } of imports) reader.record(specifier, start + offset, 'dynamic', 'never');
}
