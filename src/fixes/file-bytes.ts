// Applies edits of a file's decoded text to its bytes, so that the encoding and the line ends stay as they were.
import MagicString from 'magic-string';
import type { TextEdit } from '../model/fixes.js';
import { decodeText } from '../snapshot/decode.js';

interface Encoding {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const ENCODINGS: readonly Encoding[] = [
  { decode: (bytes) => bytes.toString('utf8'), encode: (text) => Buffer.from(text, 'utf8') },
  { decode: (bytes) => bytes.toString('latin1'), encode: (text) => Buffer.from(text, 'latin1') },
  { decode: (bytes) => bytes.toString('utf16le'), encode: (text) => Buffer.from(text, 'utf16le') },
  {
    decode: (bytes) => Buffer.from(bytes).swap16().toString('utf16le'),
    encode: (text) => Buffer.from(text, 'utf16le').swap16(),
  },
];
/** The second form is the mark of UTF-8 in front of text that is Latin-1. */
const BYTE_ORDER_MARK = /^(?:\ufeff|\xef\xbb\xbf)/;
const LINE_END = /\r\n?|\n/;

/** Returns `undefined` when the file's encoding cannot hold the new text. */
export function editBytes(bytes: Buffer, edits: readonly TextEdit[]): Buffer | undefined {
  const decoded = decodeText(bytes);
  for (const { decode, encode } of ENCODINGS) {
    const whole = decode(bytes);
    const mark = BYTE_ORDER_MARK.exec(whole)?.[0] ?? '';
    const raw = whole.slice(mark.length);
    if (raw.replace(/\r\n?/g, '\n') !== decoded) continue;
    const rawEdits = edits.map((edit) => convertEdit(raw, edit));
    const edited = encode(mark + applyEdits(raw, rawEdits));
    return decodeText(edited) === applyEdits(decoded, edits) ? edited : undefined;
  }
  return undefined;
}

function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const result = new MagicString(text);
  for (const { start, end, text: replacement } of edits) {
    if (start === end) result.appendLeft(start, replacement);
    else result.update(start, end, replacement);
  }
  return result.toString();
}

/** New lines end as the edited line does, which also suits a file with mixed line ends. */
function convertEdit(raw: string, edit: TextEdit): TextEdit {
  const start = findRawOffset(raw, edit.start);
  const lineEnd = LINE_END.exec(raw.slice(start))?.[0] ?? LINE_END.exec(raw)?.[0] ?? '\n';
  return { start, end: findRawOffset(raw, edit.end), text: edit.text.replaceAll('\n', lineEnd) };
}

function findRawOffset(raw: string, decodedOffset: number): number {
  let offset = 0;
  for (let index = 0; index < decodedOffset; index++) offset += raw.startsWith('\r\n', offset) ? 2 : 1;
  return offset;
}
