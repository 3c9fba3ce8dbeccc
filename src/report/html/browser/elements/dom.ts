// Creates the page's elements. Text from the repository only ever becomes a text node.
import { escapeLogLine, showNumber } from '../../../../common/wording.js';
import type { Tone } from '../../data.js';

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number>>;

/** Creates an element from a selector such as `li.added`. Strings become text nodes, and are never parsed as markup. */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const created = document.createElement(tag as string);
  if (classes.length > 0) created.className = classes.join(' ');
  fill(created, ...children);
  return created;
}

/** Creates an element of a drawing. It treats the selector and the children as `element` does. */
export function svgElement(selector: string, attributes: Attributes, ...children: Child[]): SVGElement {
  const [tag, ...classes] = selector.split('.');
  const created = document.createElementNS('http://www.w3.org/2000/svg', tag as string);
  if (classes.length > 0) created.classList.add(...classes);
  fill(created, ...children);
  return withAttributes(created, attributes);
}

/** Replaces the parent's children. Control characters in strings are escaped, so that they can be seen. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(
    ...children.flatMap((child) => (typeof child === 'string' ? escapeLogLine(child) : child || [])),
  );
}

export function withAttributes<Target extends Element>(target: Target, attributes: Attributes): Target {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
  return target;
}

export function link(selector: string, href: string, ...children: Child[]): HTMLElement {
  return withAttributes(element(selector, ...children), { href });
}

export function renderButton(selector: string, onPress: () => void, ...children: Child[]): HTMLElement {
  const created = withAttributes(element(selector, ...children), { type: 'button' });
  created.addEventListener('click', onPress);
  return created;
}

export function renderBadge(tone: Tone, text: string): HTMLElement {
  return element(`span.badge.${tone}`, text);
}

/** Moves the keyboard focus to an element that is not a control. */
export function moveFocusTo(target: HTMLElement, options?: FocusOptions): void {
  target.tabIndex = -1;
  target.focus(options);
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const PAGE_SIZE = 200;

/** Draws the first few items and the rest on request, which keeps the page small whatever the graph's size. */
export function renderPagedList<Item>(
  selector: string,
  items: readonly Item[],
  firstPage: number,
  draw: (item: Item, index: number) => HTMLElement,
): HTMLElement {
  const list = element(selector);
  const more = renderButton('button.more', () => moveFocusTo(extend(PAGE_SIZE) as HTMLElement));
  const extend = (amount: number): HTMLElement | undefined => {
    const shown = list.childElementCount;
    const page = items.slice(shown, shown + amount).map((item, index) => draw(item, shown + index));
    list.append(...page);
    const left = items.length - list.childElementCount;
    more.hidden = left === 0;
    fill(more, left > PAGE_SIZE ? `Show ${PAGE_SIZE} more of ${showNumber(left)}` : `Show ${left} more`);
    return page[0];
  };
  // A button in place of one or two items would save no room.
  extend(items.length <= firstPage + 2 ? items.length : firstPage);
  return element('div.paged', list, more);
}

/** Creates a `details` element whose content is drawn when it is first opened. */
export function renderDisclosure(
  selector: string,
  summary: Child[],
  draw: () => HTMLElement,
  isOpen = false,
): HTMLElement {
  const details = element(selector, element('summary', ...summary)) as HTMLDetailsElement;
  const drawOnce = (): void => {
    if (details.open && details.childElementCount === 1) details.append(draw());
  };
  details.open = isOpen;
  details.addEventListener('toggle', drawOnce);
  drawOnce();
  return details;
}

export function renderSection(title: string, about: string, ...children: Child[]): HTMLElement {
  const heading = element('header', element('h2', title), element('p.muted', about));
  return withAttributes(element('section', heading, ...children), { 'aria-label': title });
}

export function withHeading(title: string, body: HTMLElement): HTMLElement {
  return element('div', element('h3', title), body);
}
