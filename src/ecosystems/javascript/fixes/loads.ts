// Lists what a module loads, including the polyfills and stylesheets that are no units.
import { parentFolder } from '../../../common/paths.js';
import type { Load } from '../../../model/fixes.js';
import type { Unit } from '../../../model/graph.js';
import { followRelative, isRelative } from '../modules/packages/specifiers.js';
import type { Project } from './project.js';

const BARE_IMPORT = /^import\s*(?:\{\s*\}\s*from\s*)?["']/;
/** Matches the text before a call of `require` whose result is dropped. */
const STATEMENT_START = /(?:^|[\w;})"'/][ \t]*\n|;)\s*$/;
const NEARBY_LENGTH = 40;

export function listLoads(project: Project, { path, edges }: Unit): Load[] {
  const loads: Load[] = edges
    .filter(({ kind, to }) => kind === 'load' && project.units.has(to))
    .map(({ to, span }) => ({ module: to, position: span.start ?? 0 }));
  for (const { specifier, offset } of listBareImports(project, path)) {
    const target = project.resolve(path, specifier);
    if (project.unitsByPath.has(target ?? '')) continue;
    const module =
      target ?? (isRelative(specifier) ? followRelative(parentFolder(path), specifier) : specifier);
    loads.push({ module, position: offset, isExternal: true });
  }
  return loads.sort((left, right) => left.position - right.position);
}

/** Lists the imports that take no names, and so are there only for a side effect. */
export function listBareImports(project: Project, path: string): { specifier: string; offset: number }[] {
  return project.snapshot.once('bare imports', path, () => {
    const text = project.snapshot.read(path) ?? '';
    if (!/\bimport\s*(?:["']|\{\s*\})|\brequire\(/.test(text)) return [];
    return project.scanImports(path).filter(({ form, offset, deferrals }) => {
      if (form === 'import') return BARE_IMPORT.test(text.slice(offset, offset + NEARBY_LENGTH));
      const before = text.slice(Math.max(0, offset - NEARBY_LENGTH), offset);
      return form === 'require' && deferrals === 0 && STATEMENT_START.test(before);
    });
  });
}
