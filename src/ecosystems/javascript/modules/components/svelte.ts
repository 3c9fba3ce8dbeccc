import type { FileFacts } from '../../parser/facts.js';
import type { CompilerSettings } from '../config/dialect.js';
import { chooseScriptDialect, findScripts, readComponent, skipPastClosingBrace } from './component.js';
import { readMarkup, type Span, type Tag } from './markup.js';

/**
 * Reads a Svelte component. Its compiler drops only imports marked `type`, so the markup matters only for
 * `import()`.
 */
export function readSvelte(text: string, compiler: CompilerSettings): FileFacts {
  const lazyImports: Span[] = [];
  const markup = readMarkup(text, 0, {
    opener: '{',
    container: 'svelte:head',
    skipCode(start: number): number {
      const end = skipPastClosingBrace(text, start);
      const code = text.slice(start, end - 1);
      const keyword = /^\s*[#:@](?:else if|\w+)/.exec(code)?.[0] ?? '';
      if (code.includes('import')) lazyImports.push([start + keyword.length, end - 1]);
      return end;
    },
    hasRawContent: ({ name }: Tag): boolean => name === 'script' || name === 'style',
  });
  const scripts = findScripts(text, markup).filter(({ isTopLevel }) => isTopLevel);
  const dialect = chooseScriptDialect(text, scripts, { ...compiler, erases: 'marked' });
  return readComponent(text, dialect, markup, scripts, (reader) => {
    for (const span of lazyImports) reader.readEmbedded(...span);
  });
}
