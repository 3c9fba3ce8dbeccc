// This module reads just enough HTML to find a component's scripts, tags and embedded code.

export type Span = readonly [start: number, end: number];

export interface Attribute {
  readonly name: string;
  /** The span excludes the quotes. It is empty when the attribute has no value. */
  readonly value: Span;
}

export interface Tag {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  /** The tag is not inside a `container` element. */
  readonly isTopLevel: boolean;
  /** This is set for an element whose content is not markup, such as a script. */
  content?: Span;
}

export interface MarkupRules {
  /** This text opens embedded code. A single brace does so inside attributes too. */
  readonly opener: '{{' | '{';
  /** Scripts inside an element of this name are not the component's own. */
  readonly container: string;
  /** Takes the offset after the opener, and returns the offset after the closing brace. */
  skipCode(start: number): number;
  hasRawContent(tag: Tag): boolean;
}

export interface Markup {
  readonly tags: readonly Tag[];
  /** This is the offset of a script that is never closed. */
  readonly unclosed: number | undefined;
}

const TAG_NAME = /\/?[A-Za-z_$][^\s/>{]*/y;
const ATTRIBUTE_NAME = /[^\s/>={][^\s/>=]*/y;
const EQUALS = /\s*=\s*/y;
const BARE_VALUE = /[^\s>]*/y;

export function readAttributeValue(text: string, tag: Tag, name: string): string | undefined {
  const attribute = tag.attributes.find((candidate) => candidate.name === name);
  return attribute && text.slice(...attribute.value);
}

/** Returns the offset after the next `closing`, or the end of the text. */
export function skipPast(text: string, closing: string, from: number): number {
  const found = text.indexOf(closing, from);
  return found === -1 ? text.length : found + closing.length;
}

export function readMarkup(text: string, start: number, rules: MarkupRules): Markup {
  const tags: Tag[] = [];
  let depth = 0;
  let offset = start;
  while (offset < text.length) {
    const name = text[offset] === '<' ? matchAt(TAG_NAME, text, offset + 1) : '';
    if (name === '') {
      if (text.startsWith('<!--', offset)) offset = skipPast(text, '-->', offset + 2);
      else
        offset = text.startsWith(rules.opener, offset)
          ? rules.skipCode(offset + rules.opener.length)
          : offset + 1;
      continue;
    }
    const attributes: Attribute[] = [];
    offset = readAttributes(text, offset + 1 + name.length, rules, attributes);
    if (name === `/${rules.container}`) depth = Math.max(0, depth - 1);
    if (name[0] === '/') continue;
    const tag: Tag = { name, attributes, isTopLevel: depth === 0 };
    tags.push(tag);
    if (text[offset - 2] === '/') continue;
    if (rules.hasRawContent(tag)) {
      const end = text.indexOf(`</${name}`, offset);
      tag.content = [offset, end === -1 ? text.length : end];
      if (end === -1) return { tags, unclosed: name === 'script' ? offset : undefined };
      offset = skipPast(text, '>', end);
    } else if (name === rules.container) depth++;
  }
  return { tags, unclosed: undefined };
}

/** Adds a tag's attributes to the list, and returns the offset after its `>`. */
function readAttributes(text: string, start: number, rules: MarkupRules, attributes: Attribute[]): number {
  let offset = start;
  while (offset < text.length && text[offset] !== '>') {
    const name = matchAt(ATTRIBUTE_NAME, text, offset);
    if (name === '') {
      offset = text[offset] === rules.opener ? rules.skipCode(offset + 1) : offset + 1;
      continue;
    }
    const equals = matchAt(EQUALS, text, offset + name.length);
    const valueStart = offset + name.length + equals.length;
    const quote = text[valueStart];
    const isQuoted = equals !== '' && (quote === '"' || quote === "'");
    offset = valueStart;
    if (isQuoted) {
      offset++;
      while (offset < text.length && text[offset] !== quote) {
        offset = text[offset] === rules.opener ? rules.skipCode(offset + 1) : offset + 1;
      }
    } else if (equals !== '') {
      offset =
        quote === rules.opener
          ? rules.skipCode(offset + 1)
          : offset + matchAt(BARE_VALUE, text, offset).length;
    }
    attributes.push({ name, value: [isQuoted ? valueStart + 1 : valueStart, offset] });
    if (isQuoted) offset++;
  }
  return Math.min(offset + 1, text.length);
}

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}
