import { isBuiltin } from 'node:module';
import { fileExtension, leavesRoot } from '../../../common/paths.js';
import type { ForeignModule, Problem } from '../../../model/graph.js';
import type { Snapshot } from '../../../snapshot/snapshot.js';
import type { Import } from '../parser/facts.js';
import { isSource } from './file-kinds.js';
import { splitPackageName } from './packages/packages.js';

const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*$/;
// An install puts these there: packages, and the types that frameworks generate.
const INSTALLED = /(?:^|\/)(?:node_modules|\.astro|\.next|\.nuxt|\+types|\$types(?:\.js)?)(?:\/|$)/;
const ASSET =
  /^\.(?:jsonc?|json5|ya?ml|toml|xml|csv|txt|mdx?|html?|[sp]?css|sass|less|styl|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|wav|ogg|webm|pdf|wasm|node|graphql|gql|glsl|hbs|ejs|pug|sql|po)$/i;

/** The package behind a bare specifier that leads to no file of the repository. */
export function foreignModuleOf(specifier: string): ForeignModule | undefined {
  if (specifier.startsWith('node:') || isBuiltin(specifier)) return undefined;
  const [name] = splitPackageName(specifier);
  return PACKAGE_NAME.test(name) ? { name: specifier, package: name } : undefined;
}

/** The warning for a relative import of `wanted`, unless that is no code, or is there but ignored by git. */
export function missingImport(
  snapshot: Snapshot,
  path: string,
  found: Import,
  wanted: string,
): Problem | undefined {
  if (ASSET.test(fileExtension(wanted)) || INSTALLED.test(wanted)) return undefined;
  const stem = isSource(wanted) ? wanted.slice(0, -fileExtension(wanted).length) : wanted;
  const spellings = [
    wanted,
    ...['.ts', '.tsx', '.js', '.d.ts', '/index.ts', '/index.js'].map((end) => stem + end),
  ];
  if (!leavesRoot(wanted) && spellings.some((spelling) => snapshot.isFile(spelling))) return undefined;
  const message = leavesRoot(wanted)
    ? `"${found.specifier}" leads outside the repository, so it was not followed. Move its target inside.`
    : `"${found.specifier}" names no file. Correct the path, or commit the file if it is not generated.`;
  return { severity: 'warning', code: 'unresolved-import', message, path, line: found.line };
}
