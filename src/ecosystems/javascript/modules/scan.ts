import type { ImportFilter } from '../parser/collector.js';
import type { FileFacts } from '../parser/facts.js';
import { Reader } from '../parser/reader.js';
import { readAstro } from './components/astro.js';
import { readGlimmer } from './components/glimmer.js';
import { readSvelte } from './components/svelte.js';
import { readVue } from './components/vue.js';
import { type CompilerSettings, chooseDialect } from './config/dialect.js';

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
