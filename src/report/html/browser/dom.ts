import { escapeLogLine, showNumber } from '../../../common/wording.js';
import type { Tone } from '../data.js';

export type Child = Node | string | false | undefined;

/** `element('li.step', ...)`. Strings become text nodes: nothing in the page is ever parsed as markup. */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const made = document.createElement(tag as string);
  if (classes.length > 0) made.className = classes.join(' ');
  fill(made, ...children);
  return made;
}

export function fill(parent: HTMLElement, ...children: Child[]): void {
  parent.replaceChildren(
    ...children.flatMap((child) => (typeof child === 'string' ? escapeLogLine(child) : child || [])),
  );
}

export function withAttributes(target: HTMLElement, attributes: Record<string, string>): HTMLElement {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
  return target;
}

export function link(selector: string, href: string, ...children: Child[]): HTMLElement {
  return withAttributes(element(selector, ...children), { href });
}

export function button(selector: string, onPress: () => void, ...children: Child[]): HTMLElement {
  const made = withAttributes(element(selector, ...children), { type: 'button' });
  made.addEventListener('click', onPress);
  return made;
}

export function badge(tone: Tone, text: string): HTMLElement {
  return element(`span.badge.${tone}`, text);
}

/** Moves the keyboard's place to something that is not a control. */
export function moveFocusTo(target: HTMLElement, options?: FocusOptions): void {
  target.tabIndex = -1;
  target.focus(options);
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const LATER_PAGE = 200;

/** Draws the first few items and the rest on request, which keeps the page small whatever the graph's size. */
export function pagedList<Item>(
  selector: string,
  items: readonly Item[],
  firstPage: number,
  draw: (item: Item, at: number) => HTMLElement,
): HTMLElement {
  const list = element(selector);
  const more = button('button.more', () => moveFocusTo(extend(LATER_PAGE) as HTMLElement));
  const extend = (amount: number): HTMLElement | undefined => {
    const shown = list.childElementCount;
    const page = items.slice(shown, shown + amount).map((item, at) => draw(item, shown + at));
    list.append(...page);
    const left = items.length - list.childElementCount;
    more.hidden = left === 0;
    fill(more, left > LATER_PAGE ? `Show ${LATER_PAGE} more of ${showNumber(left)}` : `Show ${left} more`);
    return page[0];
  };
  // A button that stands for one or two items saves no room.
  extend(items.length <= firstPage + 2 ? items.length : firstPage);
  return element('div.paged', list, more);
}

/** A disclosure whose content is drawn when it is first opened. */
export function fold(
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

export function section(title: string, about: string, ...children: Child[]): HTMLElement {
  const heading = element('header', element('h2', title), element('p.muted', about));
  return withAttributes(element('section', heading, ...children), { 'aria-label': title });
}

export function titled(title: string, body: HTMLElement): HTMLElement {
  return element('div', element('h3', title), body);
}
