import type { FileFacts } from '../parser/facts.js';
import type { Matters } from '../parser/findings.js';
import { Reader } from '../parser/reader.js';
import { readAstro } from './components/astro.js';
import { readSvelte } from './components/svelte.js';
import { readVue } from './components/vue.js';
import { type Compiler, dialectOf } from './config/dialect.js';

/** Reads a source file of any kind. With `matters`, reading may stop once no edge can change. */
export function scan(path: string, text: string, compiler: Compiler, matters?: Matters): FileFacts {
  if (path.endsWith('.vue')) return readVue(text, compiler);
  if (path.endsWith('.svelte')) return readSvelte(text, compiler);
  if (path.endsWith('.astro')) return readAstro(text, compiler);
  return new Reader(text, dialectOf(path, text, compiler), matters).readFile();
}
