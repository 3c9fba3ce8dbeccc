// Reads the imports of a Vue component, and finds which of them its template uses.
import type { FileFacts } from '../../parser/facts.js';
import type { Reader } from '../../parser/reader.js';
import type { CompilerSettings } from '../config/dialect.js';
import { chooseScriptDialect, findScripts, readComponent, useCode, useWords } from './component.js';
import { type Attribute, readAttributeValue, readMarkup, type Span, skipPast, type Tag } from './markup.js';

const DIRECTIVE = /^(?:v-([^:.]+)|[:@#.])/;
const STYLE_BINDING = /v-bind\(([^)]{0,200})/g;
// These tags are HTML or SVG elements, even when an import has the same name.
const NATIVE_TAG =
  /^(?:a|article|audio|button|canvas|code|data|details|dialog|div|footer|form|header|image|img|input|label|link|main|map|menu|nav|option|output|path|picture|progress|search|section|select|slot|source|summary|table|template|text|time|title|track|video|view)$/;

export function readVue(text: string, compiler: CompilerSettings): FileFacts {
  const interpolations: Span[] = [];
  const markup = readMarkup(text, 0, {
    opener: '{{',
    container: 'template',
    skipCode(start: number): number {
      const end = skipPast(text, '}}', start);
      interpolations.push([start, Math.max(start, end - 2)]);
      return end;
    },
    hasRawContent: (tag: Tag): boolean =>
      tag.isTopLevel &&
      (tag.name !== 'template' || (readAttributeValue(text, tag, 'lang') || 'html') !== 'html'),
  });
  const scripts = findScripts(text, markup).filter(({ isTopLevel }) => isTopLevel);
  return readComponent(text, chooseScriptDialect(text, scripts, compiler), markup, scripts, (reader) => {
    for (const span of interpolations) useCode(reader, text, span);
    for (const tag of markup.tags) {
      if (tag.content) readBlock(reader, tag.name, text.slice(...tag.content));
      if (tag.isTopLevel) continue;
      if (!NATIVE_TAG.test(tag.name)) useComponent(reader, tag.name.split('.')[0] as string);
      for (const attribute of tag.attributes) readAttribute(reader, text, attribute);
    }
  });
}

function readBlock(reader: Reader, name: string, content: string): void {
  if (name === 'style') {
    for (const [, code] of content.matchAll(STYLE_BINDING)) useWords(reader, code as string);
  } else if (name === 'template') {
    // In another language, such as Pug, any word may be a tag or a name.
    for (const [word] of content.matchAll(/[\w$-]+/g)) useComponent(reader, word);
  }
}

function readAttribute(reader: Reader, text: string, { name, value }: Attribute): void {
  const [start, end] = value;
  if (name === 'ref') useWords(reader, text.slice(start, end));
  const directive = DIRECTIVE.exec(name);
  if (!directive) return;
  if (directive[1] !== undefined) reader.useName(camelCase(`v-${directive[1]}`));
  useWords(reader, /\[([^[]*)\]/.exec(name)?.[1] ?? '');
  if (start === end) {
    // `:item` is short for `:item="item"`.
    reader.useName(camelCase(/^(?:v-bind)?:([\w-]+)/.exec(name)?.[1] ?? ''));
  } else if (directive[1] === 'for') {
    const keyword = /\s(?:in|of)\s/.exec(text.slice(start, end));
    useCode(reader, text, [keyword ? start + keyword.index + keyword[0].length : start, end]);
  } else if (directive[1] !== 'slot' && name[0] !== '#') useCode(reader, text, value);
}

function useComponent(reader: Reader, tag: string): void {
  const name = camelCase(tag);
  reader.useName(name);
  reader.useName(name.charAt(0).toUpperCase() + name.slice(1));
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}
