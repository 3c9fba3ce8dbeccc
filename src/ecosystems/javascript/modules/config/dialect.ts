// Decides how a file is parsed and which of its imports the compiler erases, from its extension and its tsconfig.
import type { Dialect } from '../../parser/facts.js';
import { isComponent, isDeclaration, isTypeScript } from '../file-kinds.js';
import type { TsConfig } from './tsconfig.js';

/** These are the parts of a dialect that compiler options decide. */
export type CompilerSettings = Omit<Dialect, 'typescript' | 'jsx'>;

export const JAVASCRIPT: Dialect = {
  typescript: false,
  jsx: true,
  erases: 'marked',
  decoratorMetadata: false,
  strictNullChecks: false,
  jsxFactory: '',
  jsxFragment: '',
};

export function readCompilerSettings(config: TsConfig | undefined): CompilerSettings {
  const isAutomatic =
    config?.getText('jsx')?.toLowerCase().startsWith('react-jsx') || config?.getText('jsxImportSource');
  const factory = getRootName(config?.getText('jsxFactory') ?? config?.getText('reactNamespace') ?? 'React');
  return {
    erases: config?.getValue('verbatimModuleSyntax') === true ? 'none' : 'unused',
    decoratorMetadata: config?.getValue('emitDecoratorMetadata') === true,
    strictNullChecks: (config?.getValue('strictNullChecks') ?? config?.getValue('strict')) === true,
    jsxFactory: isAutomatic ? '' : factory,
    jsxFragment: isAutomatic ? '' : getRootName(config?.getText('jsxFragmentFactory') ?? factory),
  };
}

/** Returns the dialect of a JavaScript or TypeScript file. Components choose theirs by their script tags. */
export function chooseDialect(path: string, text: string, compiler: CompilerSettings): Dialect {
  if (!isTypeScript(path)) return JAVASCRIPT;
  const dialect = chooseTypeScriptDialect(compiler, path.endsWith('x'), text);
  return isDeclaration(path) ? { ...dialect, erases: 'all' } : dialect;
}

/**
 * Works like `chooseDialect`. It returns `undefined` when the choice depends on the text: for a component, or a
 * pragma.
 */
export function chooseDialectFromBytes(
  path: string,
  bytes: Buffer,
  compiler: CompilerSettings,
): Dialect | undefined {
  if (isComponent(path)) return undefined;
  const startsWithLetter = (bytes[0] ?? 0) >= 0x41 && (bytes[0] ?? 0) <= 0x7a;
  if (!startsWithLetter && path.endsWith('.tsx') && /@jsx/i.test(bytes.toString('latin1'))) return undefined;
  return chooseDialect(path, '', compiler);
}

export function chooseTypeScriptDialect(compiler: CompilerSettings, jsx: boolean, text: string): Dialect {
  const { erases, decoratorMetadata, strictNullChecks, jsxFactory, jsxFragment } = compiler;
  const dialect = {
    typescript: true,
    jsx,
    erases,
    decoratorMetadata,
    strictNullChecks,
    jsxFactory,
    jsxFragment,
  };
  return jsx && text.startsWith('/', text.search(/\S/)) ? withPragmas(dialect, text) : dialect;
}

/** Applies comments such as `@jsx h` at the top of a file, which choose another JSX factory. */
function withPragmas(dialect: Dialect, text: string): Dialect {
  const pragmas = new Map<string, string>();
  const comment = /\s*(?:\/\/.*|(\/\*[\s\S]*?\*\/))/y;
  for (let found = comment.exec(text); found; found = comment.exec(text)) {
    for (const [, name, value] of found[1]?.matchAll(/@(jsx\w*)\s+([^\s*]+)/gi) ?? []) {
      pragmas.set((name as string).toLowerCase(), getRootName(value as string));
    }
  }
  const runtime = pragmas.get('jsxruntime');
  const isAutomatic = runtime === 'automatic' || pragmas.has('jsximportsource') || dialect.jsxFactory === '';
  if (isAutomatic && runtime !== 'classic') return { ...dialect, jsxFactory: '', jsxFragment: '' };
  return {
    ...dialect,
    jsxFactory: pragmas.get('jsx') ?? (dialect.jsxFactory || 'React'),
    jsxFragment: pragmas.get('jsxfrag') ?? (dialect.jsxFragment || 'React'),
  };
}

function getRootName(dotted: string): string {
  return dotted.split('.')[0] as string;
}
