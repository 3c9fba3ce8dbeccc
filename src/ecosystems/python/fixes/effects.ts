// Rates the statements that run while a module loads. Whatever is not known to be harmless counts as a side effect.
import type { Effect } from '../../../model/fixes.js';
import { isMainGuard } from '../syntax/conditions.js';
import { isName } from '../syntax/expressions.js';
import { type Statement, scanFile, type Token, tokenize } from '../syntax/scanner.js';
import { splitTokens } from '../syntax/tokens.js';

/** Calling one of these, or using it as a decorator, only makes a value. Each is known by the last part of its name. */
const PURE_FUNCTION =
  /^(?:bool|bytes|dict|float|frozenset|int|len|list|max|min|object|range|set|sorted|str|tuple|type|zip|isinstance|hasattr|getattr|property|getter|setter|deleter|staticmethod|classmethod|abstractmethod|TypeVar|TypeVarTuple|ParamSpec|NewType|NamedTuple|TypedDict|cast|final|overload|override|runtime_checkable|dataclass|field|Field|namedtuple|defaultdict|OrderedDict|auto|unique|partial|wraps|cache|cached_property|lru_cache|total_ordering|(?:async)?contextmanager|compile|getLogger|Path|Decimal|timedelta|R?Lock|ContextVar|format|join|split|keys|values|items|get)$/;

export function listEffects(text: string): Effect[] {
  const { statements, error } = scanFile(text, 'all');
  if (error) return [{ kind: 'write', position: text.length, line: error.line }];
  const effects: Effect[] = [];
  // The statements deeper than this are under `if __name__ == "__main__":`, which an import skips.
  let guardDepth = Number.POSITIVE_INFINITY;
  for (const statement of statements) {
    if (statement.depth > guardDepth) continue;
    guardDepth = isMainGuard(statement) ? statement.depth : Number.POSITIVE_INFINITY;
    const kind = rateStatement(statement);
    if (kind) effects.push({ kind, position: statement.start, line: statement.line });
  }
  return effects;
}

function rateStatement(statement: Statement): Effect['kind'] | undefined {
  const { kind } = statement;
  if (kind === 'import' || kind === 'import-call' || kind === 'global') return undefined;
  const tokens = tokenize(statement);
  const isDefinition = kind === 'def' || kind === 'class';
  const code = isDefinition ? tokens.slice(tokens[0]?.text === 'async' ? 3 : 2) : tokens;
  const called = code.filter((token, index) => isName(token) && code[index + 1]?.text === '(');
  if (code[0]?.text === '@' && called.length === 0) called.push(code.at(-1) as Token);
  if (called.some(({ text }) => !PURE_FUNCTION.test(text))) return 'write';
  if (isDefinition) return undefined;
  if (/^(?:raise|del)$/.test(code[0]?.text ?? '')) return 'write';
  const parts = splitTokens(code, '=');
  const value = parts.pop() ?? [];
  if (kind === 'other' && parts.some(isAttributeOrItem)) return 'write';
  const isOnlyAnnotation = parts.length === 0 && code[1]?.text === ':';
  const readsNames = value.some((token) => isName(token) && !PURE_FUNCTION.test(token.text));
  return readsNames && !isOnlyAnnotation ? 'read' : undefined;
}

function isAttributeOrItem(target: readonly Token[]): boolean {
  const [beforeAnnotation = []] = splitTokens(target, ':');
  return beforeAnnotation.some(({ text }) => text === '.' || text === '[');
}
