// The TOML library returns no positions, so this file finds them. It is given only text that the library accepted.
import { parse } from 'smol-toml';
import type { KeyPath } from './document.js';

interface Token {
  readonly text: string;
  readonly offset: number;
}

const STRING = /"""(?:\\.|[^\\])*?"{3,5}|'''.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'/s;
const TOKEN = new RegExp(`${STRING.source}|#[^\\n]*|[^\\s"'#=.,[\\]{}]+|[\\n=.,[\\]{}]`, 'gs');
const VALUE_ENDS: ReadonlySet<string> = new Set(['\n', ',', ']', '}', '']);

export function joinKeys(keys: KeyPath): string {
  return keys.join('\0');
}

/** The offset at which each key and list item first appears, by `joinKeys` of its path. */
export function findKeyOffsets(text: string): ReadonlyMap<string, number> {
  const tokens = [...text.matchAll(TOKEN)]
    .filter((match) => !match[0].startsWith('#'))
    .map((match) => ({ text: match[0], offset: match.index }));
  return new KeyFinder(tokens).readDocument();
}

class KeyFinder {
  private readonly offsets = new Map<string, number>();
  /** For each array of tables, the index of its latest table. */
  private readonly latestTables = new Map<string, number>();
  private index = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  readDocument(): ReadonlyMap<string, number> {
    let table: KeyPath = [];
    while (this.peek() !== '') {
      if (this.accept('\n')) continue;
      if (this.accept('[')) table = this.readHeader();
      else this.readPair(table);
    }
    return this.offsets;
  }

  private readHeader(): KeyPath {
    const isArray = this.accept('[');
    const keys: (string | number)[] = [];
    do {
      keys.push(this.readKey(keys));
      const joined = joinKeys(keys);
      if (isArray && this.peek() === ']')
        this.latestTables.set(joined, (this.latestTables.get(joined) ?? -1) + 1);
      const latest = this.latestTables.get(joined);
      if (latest === undefined) continue;
      keys.push(latest);
      this.record(keys);
    } while (this.accept('.'));
    this.index += isArray ? 2 : 1;
    return keys;
  }

  private readPair(table: KeyPath): void {
    const keys = [...table];
    do keys.push(this.readKey(keys));
    while (this.accept('.'));
    this.accept('=');
    this.readValue(keys);
  }

  private readKey(parent: KeyPath): string {
    const written = this.peek();
    const key = /^["']/.test(written) ? String(parse(`key = ${written}`).key) : written;
    this.record([...parent, key]);
    this.index++;
    return key;
  }

  private readValue(keys: KeyPath): void {
    if (this.accept('{')) {
      while (this.skipToNextItem('}')) this.readPair(keys);
    } else if (this.accept('[')) {
      for (let item = 0; this.skipToNextItem(']'); item++) {
        this.record([...keys, item]);
        this.readValue([...keys, item]);
      }
    } else {
      // A number or a date can be several tokens.
      do this.index++;
      while (!VALUE_ENDS.has(this.peek()));
    }
  }

  /** Returns false once it has passed the closing bracket. */
  private skipToNextItem(closingBracket: string): boolean {
    while (this.peek() === '\n' || this.peek() === ',') this.index++;
    return this.peek() !== '' && !this.accept(closingBracket);
  }

  private record(keys: KeyPath): void {
    const joined = joinKeys(keys);
    if (!this.offsets.has(joined)) this.offsets.set(joined, this.tokens[this.index]?.offset ?? 0);
  }

  private peek(): string {
    return this.tokens[this.index]?.text ?? '';
  }

  private accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.index++;
    return true;
  }
}
