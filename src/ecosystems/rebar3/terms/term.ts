/** An Erlang term, and the line on which it starts. */
export type Term = Leaf | Compound;

interface Leaf {
  readonly kind: 'atom' | 'string' | 'binary' | 'number' | 'fun';
  readonly text: string;
  readonly line: number;
}

/** A map's keys and values alternate. An improper list ends with its tail. */
interface Compound {
  readonly kind: 'tuple' | 'list' | 'improper list' | 'map';
  readonly items: readonly Term[];
  readonly line: number;
}

export function asAtom(term: Term | undefined): string | undefined {
  return term?.kind === 'atom' ? term.text : undefined;
}

/** rebar3 takes a name or a path as an atom, a string or a binary alike. */
export function asText(term: Term | undefined): string | undefined {
  return term?.kind === 'atom' || term?.kind === 'string' || term?.kind === 'binary' ? term.text : undefined;
}

/** Returns no items for anything but a list. */
export function asList(term: Term | undefined): readonly Term[] {
  return term?.kind === 'list' ? term.items : [];
}

/** Returns no items for anything but a tuple. */
export function asTuple(term: Term | undefined): readonly Term[] {
  return term?.kind === 'tuple' ? term.items : [];
}

/** Returns the value of every `{Key, Value}` pair with this key, in order. */
export function findValues(pairs: readonly Term[], key: string): Term[] {
  const values: Term[] = [];
  for (const pair of pairs) {
    const items = asTuple(pair);
    if (items.length === 2 && asText(items[0]) === key) values.push(items[1] as Term);
  }
  return values;
}

export function firstValue(pairs: readonly Term[], key: string): Term | undefined {
  return findValues(pairs, key)[0];
}

export function lastValue(pairs: readonly Term[], key: string): Term | undefined {
  return findValues(pairs, key).at(-1);
}

/** Returns the same text for two terms exactly when they are equal, however they were laid out. */
export function serializeTerm(term: Term): string {
  return `${term.kind}(${'items' in term ? term.items.map(serializeTerm).join() : JSON.stringify(term.text)})`;
}
