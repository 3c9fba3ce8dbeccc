import type { FileFacts, ImportFilter } from '../parser/facts.js';
import { Reader, readBytes } from '../parser/reader.js';
import { readAstro } from './components/astro.js';
import { readGlimmer } from './components/glimmer.js';
import { readSvelte } from './components/svelte.js';
import { readVue } from './components/vue.js';
import { type CompilerSettings, chooseDialect, chooseDialectFromBytes } from './config/dialect.js';

/** Like `scan`, but faster. It returns `undefined` for a file that must be decoded first. */
export function scanBytes(
  path: string,
  bytes: Buffer,
  compiler: CompilerSettings,
  needsUsageCheck?: ImportFilter,
): FileFacts | undefined {
  const dialect = chooseDialectFromBytes(path, bytes, compiler);
  return dialect && readBytes(bytes, dialect, needsUsageCheck);
}

/** Reads a source file of any kind. With a filter, the parser may stop once the rest cannot change an edge. */
export function scan(
  path: string,
  text: string,
  compiler: CompilerSettings,
  needsUsageCheck?: ImportFilter,
): FileFacts {
  if (path.endsWith('.vue')) return readVue(text, compiler);
  if (path.endsWith('.svelte')) return readSvelte(text, compiler);
  if (path.endsWith('.astro')) return readAstro(text, compiler);
  if (path.endsWith('.gts') || path.endsWith('.gjs'))
    return readGlimmer(text, path.endsWith('.gts'), compiler);
  return new Reader(text, chooseDialect(path, text, compiler), needsUsageCheck).readFile();
}
