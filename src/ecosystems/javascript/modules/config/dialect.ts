import type { Dialect } from '../../parser/facts.js';
import { isDeclaration, isTypeScript } from '../file-kinds.js';
import type { TsConfig } from './tsconfig.js';

/** The part of a dialect that compiler options decide. */
export type Compiler = Omit<Dialect, 'typescript' | 'jsx'>;

export const JAVASCRIPT: Dialect = {
  typescript: false,
  jsx: true,
  erases: 'marked',
  decoratorMetadata: false,
  strictNullChecks: false,
  jsxFactory: '',
  jsxFragment: '',
};

export function compilerOf(config: TsConfig | undefined): Compiler {
  const isAutomatic =
    config?.text('jsx')?.toLowerCase().startsWith('react-jsx') || config?.text('jsxImportSource');
  const factory = rootName(config?.text('jsxFactory') ?? config?.text('reactNamespace') ?? 'React');
  return {
    erases: config?.value('verbatimModuleSyntax') === true ? 'none' : 'unused',
    decoratorMetadata: config?.value('emitDecoratorMetadata') === true,
    strictNullChecks: (config?.value('strictNullChecks') ?? config?.value('strict')) === true,
    jsxFactory: isAutomatic ? '' : factory,
    jsxFragment: isAutomatic ? '' : rootName(config?.text('jsxFragmentFactory') ?? factory),
  };
}

/** For a file that is no component. */
export function dialectOf(path: string, text: string, compiler: Compiler): Dialect {
  if (!isTypeScript(path)) return JAVASCRIPT;
  const dialect = typeScript(compiler, path.endsWith('x'), text);
  return isDeclaration(path) ? { ...dialect, erases: 'all' } : dialect;
}

export function typeScript(compiler: Compiler, jsx: boolean, text: string): Dialect {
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

/** Comments above the code can choose another JSX factory. */
function withPragmas(dialect: Dialect, text: string): Dialect {
  const pragmas = new Map<string, string>();
  const comment = /\s*(?:\/\/.*|(\/\*[\s\S]*?\*\/))/y;
  for (let found = comment.exec(text); found; found = comment.exec(text)) {
    for (const [, name, value] of found[1]?.matchAll(/@(jsx\w*)\s+([^\s*]+)/gi) ?? []) {
      pragmas.set((name as string).toLowerCase(), rootName(value as string));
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

function rootName(dotted: string): string {
  return dotted.split('.')[0] as string;
}
