import { type ParserOptions, type ParserPlugin, parse } from '@babel/parser';
import type * as t from '@babel/types';
import { JAVASCRIPT } from '../modules/config/dialect.js';
import { isTypeScript } from '../modules/file-kinds.js';
import { Reader } from '../parser/reader.js';

/** Babel's syntax tree takes about fifty times the memory of the text. */
const MAX_LENGTH = 2_000_000;
/** Setting a shorter body aside would cost more than parsing it. */
const MIN_SKIPPED_LENGTH = 80;
const PROPOSALS: readonly ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
];
const VUE_SCRIPT = /(<script\b(?![^>]*\bsetup\b)[^>]*>)([\s\S]*?)<\/script>/;

/**
 * The syntax tree of one file. Most code is in functions that nobody calls while loading, and Babel is many times
 * slower than our own parser. So that parser finds the bodies, and Babel reads one only when it is called.
 */
export class SyntaxTree {
  readonly isTypeScript: boolean;
  /** This is `undefined` for a file that Babel cannot parse. */
  readonly program: t.Program | undefined;
  private readonly hasJsx: boolean;
  /** The bodies that are still blank in the tree, by the offset of their opening brace. */
  private readonly skippedBodies = new Map<number, string>();

  constructor(path: string, text: string) {
    const isVue = path.endsWith('.vue');
    this.isTypeScript = isTypeScript(path) || (isVue && /\blang=["']ts/.test(text));
    this.hasJsx = !this.isTypeScript || path.endsWith('x');
    if (text.length > MAX_LENGTH || /\.(?:svelte|astro)$/.test(path)) return;
    this.program = this.parseCode(this.blankBodies(isVue ? keepPlainScript(text) : text));
  }

  /** Returns a function's body, and parses it if it was skipped. One that cannot be parsed stays empty. */
  parseBody(node: t.Function): t.BlockStatement | t.Expression {
    const { start, loc } = node.body;
    const code = this.skippedBodies.get(start as number);
    if (code === undefined) return node.body;
    this.skippedBodies.delete(start as number);
    const position = {
      startIndex: start as number,
      startLine: loc?.start.line,
      startColumn: loc?.start.column,
    };
    const block = this.parseCode(code, position)?.body[0];
    if (block?.type === 'BlockStatement') node.body = block;
    return node.body;
  }

  /** Replaces the inside of each body with blanks, so that all offsets and lines stay the same. */
  private blankBodies(code: string): string {
    const dialect = { ...JAVASCRIPT, typescript: this.isTypeScript, jsx: this.hasJsx };
    let blanked = '';
    for (const { start, end } of new Reader(code, dialect).findFunctionBodies()) {
      if (end - start < MIN_SKIPPED_LENGTH || start < blanked.length) continue;
      const body = code.slice(start, end);
      const lineEnds = '\n'.repeat(body.split('\n').length - 1);
      this.skippedBodies.set(start, body);
      blanked += `${code.slice(blanked.length, start)}{${lineEnds.padEnd(body.length - 2)}}`;
    }
    return blanked + code.slice(blanked.length);
  }

  private parseCode(code: string, position: ParserOptions = {}): t.Program | undefined {
    // Only the old syntax has parameter decorators, and only the new one allows `export @decorator class`.
    for (const decorators of ['decorators-legacy', 'decorators'] as const) {
      const plugins: ParserPlugin[] = [this.isTypeScript ? 'typescript' : 'flow', decorators, ...PROPOSALS];
      if (this.hasJsx) plugins.push('jsx');
      try {
        return parse(code, {
          ...position,
          sourceType: 'module',
          // It recovers from what only a script may do, and from private names that are declared elsewhere.
          errorRecovery: true,
          attachComment: false,
          allowReturnOutsideFunction: true,
          allowSuperOutsideMethod: true,
          allowUndeclaredExports: true,
          createImportExpressions: true,
          plugins,
        }).program;
      } catch {
        if (!code.includes('@')) break;
      }
    }
    return undefined;
  }
}

/** Only a plain `<script>` runs when a component loads. What comes before it is blanked, to keep offsets. */
function keepPlainScript(text: string): string {
  const found = VUE_SCRIPT.exec(text);
  if (!found) return '';
  const [, tag = '', script = ''] = found;
  return text.slice(0, found.index + tag.length).replace(/[^\n]/g, ' ') + script;
}
