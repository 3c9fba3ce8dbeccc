/** Encodes a path for use in a URL. Unlike `encodeURIComponent`, this takes any text and leaves nothing that ends a link. */
export function encodePath(path: string): string {
  return path.replace(/[^\w./-]/gu, percentEncode);
}

export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}
