// Reads the numbers that wasm/output.ts wrote for one file. The constants here must match its enums.
import { addTo } from '../../../common/collections.js';
import { ExportTable } from './export-table.js';
import type { Binding, FileFacts, FileNames, Import, Meaning } from './facts.js';
import type { Parser } from './parser.js';

const FORMS = ['import', 'export', 'require', 'dynamic', 'comment'] as const;
const LOADS = ['always', 'never', 'if-used'] as const;
const MEANINGS = ['value', 'type', 'const-enum'] as const;
// biome-ignore format: a word list
const EVENTS = [
  'use', 'forward', 'declare', 'export-local', 'export-imported', 'export-required', 'export-type', 'export-star',
] as const;
const IMPORT_FLAGS = { used: 1, forwarded: 2, exported: 4, typeOnly: 8, usageKnown: 16 };
const FILE_FLAGS = { complete: 1, constEnum: 2, renamedExport: 4 };
const NUMBERS_PER_IMPORT = 8;
const NUMBERS_PER_EVENT = 4;
const EVENT_CHUNK_LENGTH = 65_536;

/** The events of many files share one array, because making a typed array takes longer than parsing a small file. */
let eventChunk = new Int32Array(0);
let usedChunkLength = 0;

/** Ends the parser's current file, and returns what it found. */
export function closeFile(parser: Parser): FileFacts {
  const summary = parser.wasm.close() / 4;
  const numbers = parser.viewNumbers();
  const eventsLength = numbers[summary] as number;
  const importsStart = summary - (numbers[summary + 1] as number) * NUMBERS_PER_IMPORT;
  const flags = numbers[summary + 2] as number;
  const errorLine = numbers[summary + 3] as number;
  const imports: Import[] = [];
  for (let start = importsStart; start < summary; start += NUMBERS_PER_IMPORT)
    imports.push(readImport(parser, numbers, start));
  const eventsStart = copyEvents(numbers, importsStart - eventsLength, eventsLength);
  return {
    imports,
    names: new LazyNames(parser, eventChunk, eventsStart, eventsStart + eventsLength, imports),
    mayExportConstEnum: (flags & FILE_FLAGS.constEnum) !== 0,
    mayRenameExport: (flags & FILE_FLAGS.renamedExport) !== 0,
    isComplete: (flags & FILE_FLAGS.complete) !== 0,
    error:
      errorLine === 0
        ? undefined
        : { line: errorLine, detail: parser.readErrorDetail(), isLimit: parser.wasm.isErrorALimit() === 1 },
  };
}

/** Copies a file's events out of the parser's memory, and returns where they start in `eventChunk`. */
function copyEvents(numbers: Int32Array, from: number, length: number): number {
  if (usedChunkLength + length > eventChunk.length) {
    eventChunk = new Int32Array(Math.max(length, EVENT_CHUNK_LENGTH));
    usedChunkLength = 0;
  }
  const start = usedChunkLength;
  for (let index = 0; index < length; index++) eventChunk[start + index] = numbers[from + index] as number;
  usedChunkLength += length;
  return start;
}

function readImport(parser: Parser, numbers: Int32Array, start: number): Import {
  const specifier = numbers[start + 1] as number;
  const form = FORMS[numbers[start + 4] as number] as Import['form'];
  const flags = numbers[start + 7] as number;
  return {
    id: numbers[start] as number,
    specifier:
      form === 'comment' ? (parser.commentSpecifiers[specifier] as string) : parser.readInterned(specifier),
    offset: numbers[start + 2] as number,
    line: numbers[start + 3] as number,
    form,
    loads: LOADS[numbers[start + 5] as number] as Import['loads'],
    deferrals: numbers[start + 6] as number,
    isUsed: (flags & IMPORT_FLAGS.used) !== 0,
    isForwarded: (flags & IMPORT_FLAGS.forwarded) !== 0,
    isExported: (flags & IMPORT_FLAGS.exported) !== 0,
    isTypeOnly: (flags & IMPORT_FLAGS.typeOnly) !== 0,
    isUsageKnown: (flags & IMPORT_FLAGS.usageKnown) !== 0,
  };
}

/** Keeps a file's events as numbers, and turns them into strings only when they are asked for. */
class LazyNames implements FileNames {
  private used: Map<number, string[]> | undefined;
  private forwarded: Map<number, string[]> | undefined;
  private exportTable: ReadonlyMap<string, Meaning | Binding> | undefined;
  private starImports: readonly Import[] | undefined;

  constructor(
    private readonly parser: Parser,
    private readonly events: Int32Array,
    private readonly eventsStart: number,
    private readonly eventsEnd: number,
    private readonly imports: readonly Import[],
  ) {}

  listUsed({ id }: Import): readonly string[] {
    this.used ??= this.groupByImport('use');
    return this.used.get(id) ?? [];
  }

  listForwarded({ id }: Import): readonly string[] {
    this.forwarded ??= this.groupByImport('forward');
    return this.forwarded.get(id) ?? [];
  }

  get exports(): ReadonlyMap<string, Meaning | Binding> {
    this.exportTable ??= this.buildExportTable();
    return this.exportTable;
  }

  get stars(): readonly Import[] {
    this.starImports ??= this.findStars();
    return this.starImports;
  }

  private groupByImport(kind: 'use' | 'forward'): Map<number, string[]> {
    const names = new Map<number, string[]>();
    for (let start = this.eventsStart; start < this.eventsEnd; start += NUMBERS_PER_EVENT) {
      if (this.readKind(start) === kind)
        addTo(names, this.events[start + 1] as number, this.readName(start + 2));
    }
    return names;
  }

  private findStars(): Import[] {
    const ids = new Set<number>();
    for (let start = this.eventsStart; start < this.eventsEnd; start += NUMBERS_PER_EVENT) {
      if (this.readKind(start) === 'export-star') ids.add(this.events[start + 1] as number);
    }
    return this.imports.filter(({ id }) => ids.has(id));
  }

  private buildExportTable(): Map<string, Meaning | Binding> {
    const table = new ExportTable();
    for (let start = this.eventsStart; start < this.eventsEnd; start += NUMBERS_PER_EVENT) {
      const kind = this.readKind(start);
      if (kind === 'declare') {
        table.declare(this.readName(start + 1), MEANINGS[this.events[start + 2] as number] as Meaning);
      } else if (kind === 'export-local') {
        table.exportLocal(this.readName(start + 1), this.readName(start + 2));
      } else if (kind === 'export-type') {
        table.exportOther(this.readName(start + 1), 'type');
      } else if (kind === 'export-imported' || kind === 'export-required') {
        const form = kind === 'export-required' ? 'require' : 'import';
        const from = { specifier: this.readName(start + 3), form } as const;
        table.exportOther(this.readName(start + 1), { from, name: this.readName(start + 2) });
      }
    }
    return table.finish();
  }

  private readKind(index: number): (typeof EVENTS)[number] | undefined {
    return EVENTS[this.events[index] as number];
  }

  private readName(index: number): string {
    return this.parser.readInterned(this.events[index] as number);
  }
}
