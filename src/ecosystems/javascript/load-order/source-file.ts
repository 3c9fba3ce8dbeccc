import type * as t from '@babel/types';
import { getOrCreate } from '../../../common/collections.js';
import type { Edge, Unit } from '../../../model/graph.js';
import type { EmitSettings } from './emit-settings.js';
import { isStaticImport, listLoadEdges } from './module-graph.js';
import type { SyntaxTree } from './parse.js';

const ASSIGNMENT = String.raw`\s*(?:(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^])?=(?![=>])|\+\+|--)`;

/** The text of one module, with the edges that the plan found in it. */
export class SourceFile {
  readonly name: string;
  readonly path: string;
  readonly isVueComponent: boolean;
  private readonly searches = new Map<string, boolean>();

  constructor(
    private readonly unit: Unit,
    readonly text: string,
    readonly tree: SyntaxTree,
    readonly settings: EmitSettings,
  ) {
    this.name = unit.name;
    this.path = unit.path;
    this.isVueComponent = unit.path.endsWith('.vue');
  }

  /** Returns the edge that an import statement or a call of `require` makes. */
  findEdge({ start, end }: t.Node): Edge | undefined {
    const isInside = ({ span }: Edge): boolean =>
      span.start !== undefined && span.start >= (start ?? 0) && span.start < (end ?? 0);
    const edges = this.unit.edges.filter(isInside);
    // A comment inside the statement can add an edge for a type.
    return edges.find(({ kind }) => kind === 'load') ?? edges[0];
  }

  listStaticImports(): Edge[] {
    return listLoadEdges(this.unit).filter(isStaticImport);
  }

  /**
   * Tells whether any code in the file, or `within` one node, may assign a variable of this name, other than by declaring it.
   * It searches the text, so it may say yes wrongly. That only makes a value unknown.
   */
  assigns(name: string, within?: t.Node): boolean {
    return getOrCreate(this.searches, `${name} ${within?.start}`, () => {
      const text = within ? this.text.slice(within.start ?? 0, within.end ?? 0) : this.text;
      const word = escapeName(name);
      const isNoDeclaration = String.raw`(?<!(?:[\w$.]|\b(?:let|var|const)\s+)${word})`;
      const inPattern = String.raw`(?=[\w$\s,:.]{0,200}[\]}]\s*=[^=>])(?<!\b(?:let|var|const)\s*[[{][\w$\s,:.]{0,200})`;
      const after = `${word}${isNoDeclaration}(?![\\w$])(?:${ASSIGNMENT}|${inPattern})`;
      return new RegExp(String.raw`${after}|(?:\+\+|--)${word}(?![\w$])`).test(text);
    });
  }

  /** Tells the same for a property of this name on any object. */
  assignsProperty(name: string): boolean {
    return getOrCreate(this.searches, `.${name}`, () =>
      new RegExp(String.raw`\.${escapeName(name)}${ASSIGNMENT}`).test(this.text),
    );
  }
}

function escapeName(name: string): string {
  return name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
