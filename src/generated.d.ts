// .ci/generate.mjs writes these modules into generated/, which git ignores.

declare module '#generated/parser-bytes' {
  /** The JavaScript parser of ecosystems/javascript/parser/wasm, as WebAssembly in base64. */
  export const PARSER_BYTES: string;
}

declare module '#generated/python-scanner-bytes' {
  /** The Python scanner of ecosystems/python/syntax/wasm, as WebAssembly in base64. */
  export const PYTHON_SCANNER_BYTES: string;
}

declare module '#generated/page-assets' {
  /** The script and the styles of report/html/browser, each bundled into one text. */
  export const SCRIPT: string;
  export const STYLE: string;
}
