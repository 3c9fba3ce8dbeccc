// Babel takes some 60 ms to load and parses several times slower than our reader: reach this through `await import()`.
import { type ParserPlugin, parse } from '@babel/parser';
import type { Node } from '@babel/types';
import { isRecord } from '../../../common/collections.js';
import { type Compiler, dialectOf } from '../modules/config/dialect.js';
import type { Dialect, FileFacts } from './facts.js';
import { Reader } from './reader.js';

/** Its tree takes some fifty times the size of the text. */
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
 * For a file that our reader could not follow. If Babel can, each statement that we stumble over is replaced by a
 * plain one with the same imports and uses, and the result is read by the same rules as any other file.
 */
export function scanWithBabel(path: string, text: string, compiler: Compiler, own: FileFacts): FileFacts {
  const dialect = dialectOf(path, text, compiler);
  const statements = text.length > MAX_LENGTH || own.fault?.isLimit ? undefined : parseProgram(text, dialect);
  if (!statements) return own;
  let [plain, copied] = ['', 0];
  for (const statement of statements) {
    const [start, end] = [statement.start as number, statement.end as number];
    if (!read(text.slice(start, end), dialect).fault) continue;
    plain += text.slice(copied, start) + standIn(statement);
    copied = end;
  }
  const facts = read(plain + text.slice(copied), dialect);
  return facts.fault ? own : facts;
}

function read(text: string, dialect: Dialect): FileFacts {
  return new Reader(text, dialect).readFile();
}

function parseProgram(text: string, { typescript, jsx }: Dialect): Node[] | undefined {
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

// A JSX attribute may have such a name.
const RESERVED =
  /^(?:break|case|catch|class|const|continue|default|delete|do|else|export|extends|finally|for|function|if|import|in|instanceof|new|return|switch|throw|try|typeof|var|void|while|with)$/;
const TYPE_KEYS =
  /^(?:type(?:Annotation|Parameters|Arguments)|returnType|superType\w+|implements|loc|extra)$/;

/** Code with the statement's imports on their own lines. Every name in it counts as used, shadowed or not. */
function standIn(statement: Node): string {
  const first = statement.loc?.start.line ?? 1;
  const lines = new Array<string>((statement.loc?.end.line ?? first) - first + 1).fill(';');
  const pending: [node: Node, isDeferred: boolean][] = [[statement, false]];
  const calledAtOnce = new Set<Node>();
  for (const [node, isDeferred] of pending) {
    lines[(node.loc?.start.line ?? first) - first] += plainCode(node, isDeferred);
    if (node.type === 'CallExpression') calledAtOnce.add(node.callee);
    const defers = isDeferred || ('params' in node && !calledAtOnce.has(node));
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
  const isRequire =
    node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  const source = isRequire ? node.arguments[0] : 'source' in node ? node.source : undefined;
  if (source?.type !== 'StringLiteral') return '';
  const specifier = JSON.stringify(source.value);
  if (isRequire) return `${isDeferred ? '() => ' : ''}require(${specifier});`;
  return node.type === 'ImportExpression' ? `import(${specifier});` : `import ${specifier};`;
}
