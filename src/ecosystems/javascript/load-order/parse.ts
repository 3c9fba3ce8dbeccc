import { type ParserPlugin, parse } from '@babel/parser';
import type * as t from '@babel/types';

/** Babel's syntax tree takes about fifty times the memory of the text. */
const MAX_LENGTH = 2_000_000;
const PROPOSALS: readonly ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
];
const VUE_SCRIPT = /(<script\b(?![^>]*\bsetup\b)[^>]*>)([\s\S]*?)<\/script>/;

interface Source {
  readonly path: string;
  readonly text: string;
  readonly isTypeScript: boolean;
  readonly isVueComponent: boolean;
}

export function parseProgram(source: Source): t.Program | undefined {
  if (source.text.length > MAX_LENGTH || /\.(?:svelte|astro)$/.test(source.path)) return undefined;
  const code = source.isVueComponent ? keepPlainScript(source.text) : source.text;
  // Only the old syntax has parameter decorators, and only the new one allows `export @decorator class`.
  return tryParse(code, source, 'decorators-legacy') ?? tryParse(code, source, 'decorators');
}

function tryParse(code: string, { path, isTypeScript }: Source, decorators: ParserPlugin): t.Program | undefined {
  const plugins: ParserPlugin[] = [isTypeScript ? 'typescript' : 'flow', decorators, ...PROPOSALS];
  if (!isTypeScript || path.endsWith('x')) plugins.push('jsx');
  try {
    return parse(code, {
      sourceType: 'module',
      // It recovers from what only a script may do, and from names that only the type checker knows.
      errorRecovery: true,
      attachComment: false,
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      createImportExpressions: true,
      plugins,
    }).program;
  } catch {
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
