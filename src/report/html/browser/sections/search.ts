import { count, showNumber } from '../../../../common/wording.js';
import { element, fill, withAttributes } from '../elements/dom.js';
import { formatUnitAddress } from '../model/address.js';
import type { Project } from '../model/project.js';

interface Entry {
  readonly project: Project;
  readonly id: number;
  readonly name: string;
  /** The query is looked for in this text: the name and the file, in lower case. */
  readonly text: string;
}

const MAX_RESULTS = 30;

/** Searches the units of every project. The `/` key moves the focus here from anywhere. */
export function renderSearch(projects: readonly Project[]): HTMLElement {
  const input = withAttributes(element('input'), {
    type: 'text',
    role: 'combobox',
    placeholder: 'Search by name or file',
    autocomplete: 'off',
    spellcheck: 'false',
    'aria-label': 'Search',
    'aria-controls': 'results',
    'aria-expanded': 'false',
    'aria-keyshortcuts': '/',
  }) as HTMLInputElement;
  const results = new Results(input, projects);
  input.addEventListener('input', () => results.update());
  input.addEventListener('focus', () => results.update());
  input.addEventListener('blur', () => results.setOpen(false));
  input.addEventListener('keydown', (event) => results.onKey(event));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  return withAttributes(element('div.search', input, element('kbd', '/'), results.popup), { role: 'search' });
}

class Results {
  private readonly list = withAttributes(element('ul'), { id: 'results', role: 'listbox', tabindex: '-1' });
  private readonly status = withAttributes(element('p.muted'), { role: 'status' });
  readonly popup = withAttributes(element('div.results', this.list, this.status), { hidden: '' });
  private entries: Entry[] | undefined;
  private shown: Entry[] = [];
  private active = 0;

  constructor(
    private readonly input: HTMLInputElement,
    private readonly projects: readonly Project[],
  ) {
    // Otherwise the input loses the focus, and the list closes before the click lands.
    this.popup.addEventListener('mousedown', (event) => event.preventDefault());
  }

  update(): void {
    const query = this.input.value.trim().toLowerCase();
    this.setOpen(query !== '');
    if (query === '') return;
    this.entries ??= this.projects.flatMap(listEntries);
    const found = findMatches(this.entries, query);
    this.shown = found.slice(0, MAX_RESULTS);
    fill(this.list, ...this.shown.map((entry, index) => this.renderOption(entry, index)));
    const total = count(found.length, 'match', 'matches');
    fill(this.status, found.length > MAX_RESULTS ? `The best ${MAX_RESULTS} of ${total}` : total);
    this.activate(0);
  }

  setOpen(isOpen: boolean): void {
    this.popup.hidden = !isOpen;
    this.input.setAttribute('aria-expanded', String(isOpen));
  }

  onKey(event: KeyboardEvent): void {
    if (this.popup.hidden || event.isComposing) return;
    if (event.key === 'ArrowDown') this.activate(this.active + 1);
    else if (event.key === 'ArrowUp') this.activate(this.active - 1);
    else if (event.key === 'Enter') this.choose(this.shown[this.active]);
    else if (event.key === 'Escape') this.setOpen(false);
    else return;
    event.preventDefault();
  }

  private renderOption(entry: Entry, index: number): HTMLElement {
    const { project, id, name } = entry;
    const where = this.projects.length > 1 ? `${project.title}, ` : '';
    const level = element('span.muted', `${where}level ${showNumber(project.unit(id).level)}`);
    const option = element('li', element('span.name', name), level);
    option.addEventListener('click', () => this.choose(entry));
    return withAttributes(option, { id: `result-${index}`, role: 'option' });
  }

  private activate(wanted: number): void {
    const options = [...this.list.children];
    this.active = (wanted + options.length) % Math.max(1, options.length);
    for (const [index, option] of options.entries())
      option.setAttribute('aria-selected', String(index === this.active));
    this.input.setAttribute('aria-activedescendant', options[this.active]?.id ?? '');
    options[this.active]?.scrollIntoView({ block: 'nearest' });
  }

  private choose(entry: Entry | undefined): void {
    if (!entry) return;
    this.setOpen(false);
    location.hash = formatUnitAddress(entry.project, entry.id);
  }
}

function listEntries(project: Project): Entry[] {
  return [...project.ids].map(([name, id]) => {
    return { project, id, name, text: `${name} ${project.unit(id).path ?? ''}`.toLowerCase() };
  });
}

/** Returns the entries that hold every word. An exact name comes first, then the best fit of the last part, then the shortest. */
function findMatches(entries: readonly Entry[], query: string): Entry[] {
  const words = query.split(/\s+/);
  const rank = ({ name }: Entry): number => {
    const lower = name.toLowerCase();
    const last = lower.slice(lower.lastIndexOf('/') + 1);
    if (lower === query) return 0;
    if (last.startsWith(query)) return 1;
    return last.includes(query) ? 2 : 3;
  };
  return entries
    .filter(({ text }) => words.every((word) => text.includes(word)))
    .map((entry) => ({ entry, rank: rank(entry) }))
    .sort((left, right) => left.rank - right.rank || left.entry.name.length - right.entry.name.length)
    .map(({ entry }) => entry);
}
