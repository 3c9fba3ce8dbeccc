// Follows a name through barrels to the file that defines it.
import type * as t from '@babel/types';
import { getOrCreate } from '../../../common/collections.js';
import { isComponent, isDeclaration, isSource } from '../modules/file-kinds.js';
import type { Project } from './project.js';
import { type Declaration, type ImportedName, isMarkedType } from './syntax.js';

/** One re-export on the way to a definition. */
export interface Hop {
  /** The file that re-exports the name. */
  readonly barrel: string;
  readonly statement: t.Node & { readonly source: t.StringLiteral };
  /** The file that the statement leads to. An external package has none. */
  readonly target: string | undefined;
  /** The name in the target, or `*` for the whole module. */
  readonly name: string;
}

export interface Definition {
  /** This is empty when the first file defines the name itself. */
  readonly hops: readonly Hop[];
  /** This is empty when the last file cannot be read, or the name stands for a whole module. */
  readonly declarations: readonly Declaration[];
}

export class Definitions {
  private readonly found = new Map<string, Definition | undefined>();

  constructor(private readonly project: Project) {}

  /** Returns `undefined` unless the file's export of this name has exactly one definition. */
  find(path: string, name: string): Definition | undefined {
    return getOrCreate(this.found, `${path}\0${name}`, () => {
      const definitions = this.listDefinitions(path, name, new Set());
      return definitions.length === 1 ? definitions[0] : undefined;
    });
  }

  /** `visited` ends loops of re-exports, and keeps a file that two barrels lead to from counting twice. */
  private listDefinitions(path: string, name: string, visited: Set<string>): Definition[] {
    const key = `${path}\0${name}`;
    if (visited.has(key) || !isSource(path)) return [];
    visited.add(key);
    const { exports, stars } = this.project.parse(path);
    const origins = exports.get(name);
    if (origins) {
      const declarations = origins.filter((origin): origin is Declaration => 'declaration' in origin);
      const imported = origins.filter((origin): origin is ImportedName => 'statement' in origin);
      const own = declarations.length > 0 ? [{ hops: [], declarations }] : [];
      return [...own, ...imported.flatMap((origin) => this.followName(path, origin, visited))];
    }
    if (name === 'default') return isComponent(path) ? [{ hops: [], declarations: [] }] : [];
    return stars.flatMap((statement) => {
      const target = this.project.resolve(path, statement.source.value);
      // Skipping the files that cannot export the name saves parsing most of a large barrel.
      if (target === undefined || !this.mayExport(target, name)) return [];
      const hop = { barrel: path, statement, target, name };
      return this.listDefinitions(target, name, visited).map((definition) => prepend(hop, definition));
    });
  }

  private followName(
    path: string,
    { statement, imported }: ImportedName,
    visited: Set<string>,
  ): Definition[] {
    const target = this.project.resolve(path, statement.source.value);
    const hop = { barrel: path, statement, target, name: imported };
    if (target !== undefined && visited.has(`${target}\0${imported}`)) return [];
    const definitions =
      target === undefined || imported === '*' ? [] : this.listDefinitions(target, imported, visited);
    if (definitions.length === 0) return [{ hops: [hop], declarations: [] }];
    return definitions.map((definition) => prepend(hop, definition));
  }

  private mayExport(path: string, name: string): boolean {
    const { snapshot } = this.project;
    const text = snapshot.once('text', path, () => snapshot.read(path) ?? '');
    return text.includes(name) || /\bexport\s*(?:type\s*)?\*/.test(text);
  }
}

/** Tells whether a definition can only be imported as a type, whatever it declares. */
export function isReachedAsType({ hops }: Definition): boolean {
  return hops.some(({ statement, target }) => isMarkedType(statement) || isDeclaration(target ?? ''));
}

function prepend(hop: Hop, { hops, declarations }: Definition): Definition {
  return { hops: [hop, ...hops], declarations };
}
