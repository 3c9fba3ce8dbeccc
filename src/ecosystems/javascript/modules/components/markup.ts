// Just enough of HTML to find a component's scripts, tags and embedded code.

export type Span = readonly [start: number, end: number];

export interface Attribute {
  readonly name: string;
  /** Inside the quotes. Empty when there is no value. */
  readonly value: Span;
}

export interface Tag {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  /** Outside every container. */
  readonly isTopLevel: boolean;
  /** Of an element whose content is not markup, such as a script. */
  content?: Span;
}

export interface MarkupRules {
  /** Vue's `{{`, or a single brace, which also opens code in an attribute. */
  readonly opener: '{{' | '{';
  /** The element that hides scripts in it from the compiler. */
  readonly container: string;
  /** From just after the opener. Gives the offset after the code's closing brace. */
  skipCode(start: number): number;
  hasRawContent(tag: Tag): boolean;
}

export interface Markup {
  readonly tags: readonly Tag[];
  /** The offset of a script that is never closed. */
  readonly unclosed: number | undefined;
}

const TAG_NAME = /\/?[A-Za-z_$][^\s/>{]*/y;
const ATTRIBUTE_NAME = /[^\s/>={][^\s/>=]*/y;
const EQUALS = /\s*=\s*/y;
const BARE_VALUE = /[^\s>]*/y;

export function attributeOf(text: string, tag: Tag, name: string): string | undefined {
  const attribute = tag.attributes.find((candidate) => candidate.name === name);
  return attribute && text.slice(...attribute.value);
}

/** The offset after the next `closing`, or the end of the text. */
export function after(text: string, closing: string, from: number): number {
  const found = text.indexOf(closing, from);
  return found === -1 ? text.length : found + closing.length;
}

export function readMarkup(text: string, start: number, rules: MarkupRules): Markup {
  const tags: Tag[] = [];
  let depth = 0;
  let at = start;
  while (at < text.length) {
    const name = text[at] === '<' ? matchAt(TAG_NAME, text, at + 1) : '';
    if (name === '') {
      if (text.startsWith('<!--', at)) at = after(text, '-->', at + 2);
      else at = text.startsWith(rules.opener, at) ? rules.skipCode(at + rules.opener.length) : at + 1;
      continue;
    }
    const attributes: Attribute[] = [];
    at = readAttributes(text, at + 1 + name.length, rules, attributes);
    if (name === `/${rules.container}`) depth = Math.max(0, depth - 1);
    if (name[0] === '/') continue;
    const tag: Tag = { name, attributes, isTopLevel: depth === 0 };
    tags.push(tag);
    if (text[at - 2] === '/') continue;
    if (rules.hasRawContent(tag)) {
      const end = text.indexOf(`</${name}`, at);
      tag.content = [at, end === -1 ? text.length : end];
      if (end === -1) return { tags, unclosed: name === 'script' ? at : undefined };
      at = after(text, '>', end);
    } else if (name === rules.container) depth++;
  }
  return { tags, unclosed: undefined };
}

/** Gives the offset after the tag's `>`. */
function readAttributes(text: string, start: number, rules: MarkupRules, attributes: Attribute[]): number {
  let at = start;
  while (at < text.length && text[at] !== '>') {
    const name = matchAt(ATTRIBUTE_NAME, text, at);
    if (name === '') {
      at = text[at] === rules.opener ? rules.skipCode(at + 1) : at + 1;
      continue;
    }
    const equals = matchAt(EQUALS, text, at + name.length);
    const valueStart = at + name.length + equals.length;
    const quote = text[valueStart];
    const isQuoted = equals !== '' && (quote === '"' || quote === "'");
    at = valueStart;
    if (isQuoted) {
      for (at++; at < text.length && text[at] !== quote; )
        at = text[at] === rules.opener ? rules.skipCode(at + 1) : at + 1;
    } else if (equals !== '') {
      at = quote === rules.opener ? rules.skipCode(at + 1) : at + matchAt(BARE_VALUE, text, at).length;
    }
    attributes.push({ name, value: [isQuoted ? valueStart + 1 : valueStart, at] });
    if (isQuoted) at++;
  }
  return Math.min(at + 1, text.length);
}

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0] ?? '';
}
