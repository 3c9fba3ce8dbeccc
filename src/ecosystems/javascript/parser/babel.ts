// Babel takes about 60 ms to load and is several times slower than our parser. Load this file with `await
// import()`.
import { type ParserPlugin, parse } from '@babel/parser';
import type { Node } from '@babel/types';
import { isRecord } from '../../../common/collections.js';
import type { Dialect, FileFacts } from './facts.js';
import { Reader } from './reader.js';

/** Babel's syntax tree takes about fifty times the memory of the text. */
const MAX_LENGTH = 2_000_000;
const PROPOSALS: ParserPlugin[] = [
  'asyncDoExpressions',
  'decoratorAutoAccessors',
  'decorators-legacy',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'doExpressions',
  'exportDefaultFrom',
  'functionBind',
  'functionSent',
  'moduleBlocks',
  'partialApplication',
  ['pipelineOperator', { proposal: 'fsharp' }],
  'sourcePhaseImports',
  'throwExpressions',
];

/**
 * Reads a file that our parser rejected. If Babel accepts it, each statement that our parser rejects is replaced
 * by plain code with the same imports and uses. The result is then read like any other file.
 */
export function scanWithBabel(text: string, dialect: Dialect, own: FileFacts): FileFacts {
  const statements = text.length > MAX_LENGTH || own.error?.isLimit ? undefined : parseProgram(text, dialect);
  if (!statements) return own;
  let plain = '';
  let copied = 0;
  for (const statement of statements) {
    const start = statement.start as number;
    const end = statement.end as number;
    if (!read(text.slice(start, end), dialect).error) continue;
    plain += text.slice(copied, start) + writePlainStatement(statement);
    copied = end;
  }
  const facts = read(plain + text.slice(copied), dialect);
  return facts.error ? own : facts;
}

function read(text: string, dialect: Dialect): FileFacts {
  return new Reader(text, dialect).readFile();
}

/** Returns the statements of a file, or `undefined` if Babel cannot parse it. */
export function parseProgram(
  text: string,
  { typescript, jsx }: Pick<Dialect, 'typescript' | 'jsx'>,
): Node[] | undefined {
  const language: ParserPlugin[] = typescript ? ['typescript'] : [['flow', { all: true }]];
  try {
    return parse(text, {
      sourceType: 'unambiguous',
      // What it can recover from, such as a repeated declaration, hides no import.
      errorRecovery: true,
      attachComment: false,
      allowAwaitOutsideFunction: true,
      createImportExpressions: true,
      plugins: [...language, ...(jsx ? (['jsx'] as const) : []), ...PROPOSALS],
    }).program.body;
  } catch {
    return undefined;
  }
}

// A JSX attribute may have one of these names, which are not valid as variables.
const RESERVED =
  /^(?:break|case|catch|class|const|continue|default|delete|do|else|export|extends|finally|for|function|if|import|in|instanceof|new|return|switch|throw|try|typeof|var|void|while|with)$/;
const TYPE_KEYS =
  /^(?:type(?:Annotation|Parameters|Arguments)|returnType|superType\w+|implements|loc|extra)$/;

/**
 * Returns plain code with the statement's imports on their original lines. Every name counts as used, even a
 * shadowed one.
 */
function writePlainStatement(statement: Node): string {
  const first = statement.loc?.start.line ?? 1;
  const lines = new Array<string>((statement.loc?.end.line ?? first) - first + 1).fill(';');
  const pending: [node: Node, isDeferred: boolean][] = [[statement, false]];
  const invokedImmediately = new Set<Node>();
  for (const [node, isDeferred] of pending) {
    lines[(node.loc?.start.line ?? first) - first] += plainCode(node, isDeferred);
    if (node.type === 'CallExpression') invokedImmediately.add(node.callee);
    const isAsync = 'async' in node && node.async === true;
    const defers = isDeferred || ('params' in node && (isAsync || !invokedImmediately.has(node)));
    for (const [key, value] of Object.entries(node)) {
      const isName = (key === 'key' || key === 'property') && !('computed' in node && node.computed);
      if (isName || TYPE_KEYS.test(key)) continue;
      for (const child of [value].flat()) {
        if (isRecord(child) && typeof child.type === 'string')
          pending.push([child as unknown as Node, defers]);
      }
    }
  }
  return lines.join('\n');
}

function plainCode(node: Node, isDeferred: boolean): string {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
    return /^[\w$]+$/.test(node.name) && !RESERVED.test(node.name) ? `(${node.name});` : '';
  }
  if (node.type === 'AwaitExpression' && !isDeferred && node.argument.type === 'ImportExpression') {
    return node.argument.source.type === 'StringLiteral' ? `await ${plainCode(node.argument, false)}` : '';
  }
  const isRequire =
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  const moduleSource = 'source' in node ? node.source : undefined;
  const source = isRequire ? node.arguments[0] : moduleSource;
  if (source?.type !== 'StringLiteral') return '';
  const specifier = JSON.stringify(source.value);
  if (isRequire) return `${isDeferred ? '() => ' : ''}require(${specifier});`;
  return node.type === 'ImportExpression' ? `import(${specifier});` : `import ${specifier};`;
}
