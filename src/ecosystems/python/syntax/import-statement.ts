// Parses the text of one Python import.

export interface ImportedName {
  /** `*` for a star import. */
  readonly name: string;
  readonly alias: string | undefined;
}

/** One module that a statement imports. `import a, b` has two clauses, and `from a import b, c` has one. */
export interface ImportClause {
  /** The number of leading dots. */
  readonly level: number;
  /** The parts of the dotted name. `from . import x` has none. */
  readonly parts: readonly string[];
  /** What a `from` statement takes from the module. A plain `import` has `undefined`. */
  readonly names: readonly ImportedName[] | undefined;
  /** The `as` name of a plain `import`. */
  readonly alias: string | undefined;
}

const NAME = '[A-Za-z_\\x80-\\uffff][\\w\\x80-\\uffff]*';
const AFTER_NAME = '(?![\\w\\x80-\\uffff])';
const DOTTED_NAME = `${NAME}(?:\\s*\\.\\s*${NAME})*`;
const COMMENT_OR_BACKSLASH = /#[^\n]*|\\/g;
const PLAIN_IMPORT = /^(?:lazy\s+)?import\s/;
const FROM_IMPORT = new RegExp(`^(?:lazy\\s+)?from([\\s.]+)(?:(${DOTTED_NAME})\\s+)?import${AFTER_NAME}\\s*`);
const ITEM = new RegExp(`^\\s*(${DOTTED_NAME})(?:\\s+as\\s+(${NAME}))?\\s*$`);
const DOT = /\s*\.\s*/;
const CALL = new RegExp(`^import_module\\s*\\(\\s*(["'])(${NAME}(?:\\.[\\w\\x80-\\uffff]+)*)\\1\\s*[,)]`);
const STAR: readonly ImportedName[] = [{ name: '*', alias: undefined }];

/** Returns `undefined` when the text is not a valid import statement. */
export function parseImportStatement(written: string): ImportClause[] | undefined {
  const text = written.includes('\n') ? written.replace(COMMENT_OR_BACKSLASH, ' ') : written;
  const from = FROM_IMPORT.exec(text);
  if (!from) {
    const keyword = PLAIN_IMPORT.exec(text);
    const modules = keyword ? parseItems(text.slice(keyword[0].length)) : undefined;
    return modules?.map(({ name, alias }) => ({ level: 0, parts: name.split(DOT), names: undefined, alias }));
  }
  const dots = from[1] as string;
  const level = dots === ' ' ? 0 : dots.split('.').length - 1;
  const parts = from[2]?.split(DOT) ?? [];
  const names = parseImportedNames(text.slice(from[0].length));
  if (!names || level + parts.length === 0) return undefined;
  return [{ level, parts, names, alias: undefined }];
}

/** Reads `import_module("a.b")`. Returns `undefined` when the argument is anything but such a fixed name. */
export function parseImportCall(text: string): ImportClause[] | undefined {
  const name = CALL.exec(text)?.[2];
  return name ? [{ level: 0, parts: name.split('.'), names: undefined, alias: undefined }] : undefined;
}

/** The module's name as it is written, such as `..models.user`. */
export function formatModuleName({ level, parts }: Pick<ImportClause, 'level' | 'parts'>): string {
  return '.'.repeat(level) + parts.join('.');
}

function parseImportedNames(text: string): readonly ImportedName[] | undefined {
  if (text === '*') return STAR;
  if (!text.startsWith('(') || !text.endsWith(')')) return parseItems(text);
  const list = text.slice(1, -1).trimEnd();
  return parseItems(list.endsWith(',') ? list.slice(0, -1) : list);
}

function parseItems(list: string): ImportedName[] | undefined {
  const items: ImportedName[] = [];
  for (const item of list.split(',')) {
    const match = ITEM.exec(item);
    if (!match) return undefined;
    items.push({ name: match[1] as string, alias: match[2] });
  }
  return items;
}
