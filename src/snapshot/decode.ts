import { isAscii, isUtf8 } from 'node:buffer';

/** Decodes UTF-8 or UTF-16, with or without a byte order mark, and otherwise Latin-1. Line ends become `\n`. */
export function decodeText(bytes: Buffer): string {
  const decoded = decodeBytes(bytes);
  const text = decoded.charCodeAt(0) === 0xfeff ? decoded.slice(1) : decoded;
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function decodeBytes(bytes: Buffer): string {
  const first = bytes[0];
  const second = bytes[1];
  if (bytes.length % 2 === 0 && first !== second) {
    // Source files start with ASCII, so a zero among the first two bytes gives unmarked UTF-16 away.
    if ((first === 0xff && second === 0xfe) || second === 0) return bytes.toString('utf16le');
    if ((first === 0xfe && second === 0xff) || first === 0)
      return Buffer.from(bytes).swap16().toString('utf16le');
  }
  // For ASCII, decoding as Latin-1 is several times faster than as UTF-8, with the same result.
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes.toString('latin1', first === 0xef && second === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}
