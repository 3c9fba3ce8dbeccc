// Collects what the parser found in one file, as 32-bit numbers that the host reads in one go.
// ../output.ts reads them, and lists the members of these enums in the same order.

import { intern } from './names';
import { countCode } from './text/blocks';
import { NEWLINE } from './text/characters';

export const enum Form {
  Import,
  Export,
  Require,
  Dynamic,
  Comment,
}

export const enum Loads {
  Always,
  Never,
  IfUsed,
}

export const enum Meaning {
  Value,
  Type,
  ConstEnum,
}

/** An event is four numbers: its kind and three arguments. */
const enum Event {
  Use,
  Forward,
  Declare,
  ExportLocal,
  ExportImported,
  ExportRequired,
  ExportType,
  ExportStar,
}

const enum ImportFlag {
  Used = 1,
  Forwarded = 2,
  Exported = 4,
  TypeOnly = 8,
  UsageKnown = 16,
}

export const enum FileFlag {
  Complete = 1,
  ConstEnum = 2,
  RenamedExport = 4,
}

export class Import {
  /** Events refer to the import by this number. */
  id: i32 = nextImportId++;
  /** This counts the functions around the import that do not run while the module loads. */
  deferrals: i32 = 0;
  isUsed: bool = false;
  isForwarded: bool = false;
  isExported: bool = false;
  isTypeOnly: bool = false;
  isUsageKnown: bool = false;

  constructor(
    /** This is interned, with its quotes. For an import in a comment, it is a number that the host chose. */
    public specifier: i32,
    public offset: i32,
    public form: Form,
    public loads: Loads,
  ) {}
}

let numbers: i32[] = [];
let nextImportId = 0;
let fileFlags = 0;
let isRereading = false;
/** Lines are counted from the last offset that was asked for, and only as far as the last import. */
let countedOffset = 0;
let countedLine = 1;

export function startOutput(): void {
  numbers = [];
  nextImportId = 0;
  fileFlags = 0;
  isRereading = false;
  countedOffset = 0;
  countedLine = 1;
}

/** A second pass adds only uses, and exports of imported names. */
export function startRereading(): void {
  isRereading = true;
}

function addEvent(event: Event, first: i32, second: i32 = 0, third: i32 = 0): void {
  numbers.push(event);
  numbers.push(first);
  numbers.push(second);
  numbers.push(third);
}

export function noteUse(source: Import, nameStart: i32, nameEnd: i32): void {
  addEvent(Event.Use, source.id, intern(nameStart, nameEnd));
}

export function noteForward(source: Import, nameStart: i32, nameEnd: i32, isExported: bool): void {
  source.isForwarded = true;
  if (isExported) source.isExported = true;
  addEvent(Event.Forward, source.id, intern(nameStart, nameEnd));
}

export function noteDeclaration(start: i32, end: i32, meaning: Meaning): void {
  if (meaning === Meaning.ConstEnum) fileFlags |= FileFlag.ConstEnum;
  addEvent(Event.Declare, intern(start, end), meaning);
}

export function exportLocal(start: i32, end: i32, localStart: i32, localEnd: i32): void {
  if (!isRereading) addEvent(Event.ExportLocal, intern(start, end), intern(localStart, localEnd));
}

export function exportImported(start: i32, end: i32, source: Import, nameStart: i32, nameEnd: i32): void {
  const exported = intern(start, end);
  const name = intern(nameStart, nameEnd);
  if (exported !== name) fileFlags |= FileFlag.RenamedExport;
  const event = source.form === Form.Require ? Event.ExportRequired : Event.ExportImported;
  addEvent(event, exported, name, source.specifier);
}

export function exportType(start: i32, end: i32): void {
  addEvent(Event.ExportType, intern(start, end));
}

export function exportStar(source: Import): void {
  if (!isRereading) addEvent(Event.ExportStar, source.id);
}

/** Appends the imports to the events, and then a summary, whose address it returns. Line 0 means no error. */
export function finishOutput(imports: Import[], isComplete: bool, errorOffset: i32): usize {
  const eventsLength = numbers.length;
  for (let index = 0; index < imports.length; index++) writeImport(imports[index]);
  const summaryIndex = numbers.length;
  numbers.push(eventsLength);
  numbers.push(imports.length);
  numbers.push(fileFlags | (isComplete ? FileFlag.Complete : 0));
  numbers.push(errorOffset === -1 ? 0 : findLine(errorOffset));
  return numbers.dataStart + summaryIndex * 4;
}

function writeImport(found: Import): void {
  let flags = 0;
  if (found.isUsed) flags |= ImportFlag.Used;
  if (found.isForwarded) flags |= ImportFlag.Forwarded;
  if (found.isExported) flags |= ImportFlag.Exported;
  if (found.isTypeOnly) flags |= ImportFlag.TypeOnly;
  if (found.isUsageKnown) flags |= ImportFlag.UsageKnown;
  numbers.push(found.id);
  numbers.push(found.specifier);
  numbers.push(found.offset);
  numbers.push(findLine(found.offset));
  numbers.push(found.form);
  numbers.push(found.loads);
  numbers.push(found.deferrals);
  numbers.push(flags);
}

function findLine(offset: i32): i32 {
  countedLine += countCode(NEWLINE, countedOffset, offset) - countCode(NEWLINE, offset, countedOffset);
  countedOffset = offset;
  return countedLine;
}
