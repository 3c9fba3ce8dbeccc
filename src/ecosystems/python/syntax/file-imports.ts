// Lists the imports of one Python file.
import type { EdgeKind, Span } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import { type Branch, decideBranch, isMainGuard } from './conditions.js';
import { type ImportClause, parseImportCall, parseImportStatement } from './import-statement.js';
import { type ScanError, type Statement, scanFile } from './scanner.js';
import { borrowSource, type Source } from './source.js';

/** An import statement, or a call of `import_module` with a fixed name. */
export interface Import {
  readonly clauses: readonly ImportClause[];
  readonly kind: EdgeKind;
  /** The code is ready for the module to be missing: it stands in a `try` body, or it is a call. */
  readonly isOptional: boolean;
  /** It stands inside a block. */
  readonly isNested: boolean;
  /** The whole statement. A call has only its line. */
  readonly span: Span;
}

export interface FileImports {
  readonly imports: readonly Import[];
  readonly hasMainGuard: boolean;
  readonly error: ScanError | undefined;
}

/** Parsed statements by their text. Files repeat the same imports, so most are parsed only once. */
export type StatementCache = Map<string, readonly ImportClause[] | undefined>;

interface Block extends Pick<Import, 'kind' | 'isOptional'> {
  readonly isInFunction: boolean;
  readonly branch?: Branch | undefined;
}

const FILE_BLOCK: Block = { kind: 'load', isOptional: false, isInFunction: false };
const SUPPRESSES_ERRORS = /\b(?:suppress|raises|assertRaises\w*)\s*\(/;

/** Scans a file once for base and head. */
export function readFileImports(snapshot: Snapshot, path: string): FileImports {
  return snapshot.once('python-imports', path, () => {
    const found = findImports(borrowSource(snapshot, path), snapshot.shared('python-statements'));
    // An unfinished merge is reported already, and explains a syntax error better.
    return found.error && snapshot.problemWith(path) ? { ...found, error: undefined } : found;
  });
}

export function findImports(source: Source, cache: StatementCache = new Map()): FileImports {
  const scanned = scanFile(source, 'imports');
  const imports: Import[] = [];
  // The block that was opened last at each depth. The file itself is at depth 0.
  const blocks = [FILE_BLOCK];
  let error = scanned.error;
  let hasMainGuard = false;
  for (const statement of scanned.statements) {
    const { text, start, line, depth } = statement;
    const block = blocks[depth] ?? FILE_BLOCK;
    if (statement.kind === 'import') {
      const clauses = parseCached(text, cache);
      const kind = block.kind === 'load' && text.startsWith('lazy') ? 'deferred' : block.kind;
      if (clauses)
        imports.push({
          clauses,
          kind,
          isOptional: block.isOptional,
          isNested: depth > 0,
          span: { line, start, end: start + text.length },
        });
      else if (!error || line < error.line)
        error = { line, detail: 'this import statement is incomplete or malformed' };
    } else if (statement.kind === 'import-call') {
      const clauses = parseImportCall(text);
      if (clauses)
        imports.push({ clauses, kind: 'deferred', isOptional: true, isNested: false, span: { line } });
    } else {
      hasMainGuard ||= isMainGuard(statement);
      blocks[depth + 1] = openBlock(statement, block, blocks[depth + 1]);
    }
  }
  return { imports, hasMainGuard, error };
}

function parseCached(text: string, cache: StatementCache): readonly ImportClause[] | undefined {
  const known = cache.get(text);
  if (known) return known;
  const clauses = parseImportStatement(text);
  cache.set(text, clauses);
  return clauses;
}

function openBlock(header: Statement, parent: Block, previous: Block | undefined): Block {
  let { kind, isOptional, isInFunction } = parent;
  let branch: Branch | undefined;
  if (header.kind === 'def') {
    isInFunction = true;
    if (kind === 'load') kind = 'deferred';
  } else if (header.kind === 'try' || (header.kind === 'with' && SUPPRESSES_ERRORS.test(header.text))) {
    isOptional = true;
  } else if (header.kind === 'if' || header.kind === 'elif' || header.kind === 'else') {
    // Inside a function the scanner leaves out the branches that hold no import, so `previous` may be unrelated.
    branch = decideBranch(header, isInFunction ? undefined : previous?.branch);
    if (branch.runs === false && kind !== 'type')
      kind = header.text.includes('__main__') ? 'deferred' : 'type';
  }
  return { kind, isOptional, isInFunction, branch };
}
