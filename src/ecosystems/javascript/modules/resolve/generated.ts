import { getOrCreate } from '../../../../common/collections.js';
import { baseName, isInside, joinPath, parentFolder } from '../../../../common/paths.js';
import type { Snapshot } from '../../../../snapshot/snapshot.js';
import { isSource, mayBeOutput } from '../file-kinds.js';
import { listStrings } from '../packages/package-map.js';
import type { Packages } from '../packages/packages.js';
import type { CompilerOutputs } from './outputs.js';

const BUNDLE = /(?:[.-]min|\.bundle|\.chunk|(?:^|\/)\.pnp(?:\.loader)?)\.[cm]?js$/;
// biome-ignore format: a word list
const TOOL_FOLDERS: ReadonlySet<string> = new Set([
  '.angular', '.astro', '.docusaurus', '.next', '.nuxt', '.output', '.svelte-kit', '.turbo', '.vercel', '.yarn',
  'bower_components', 'jspm_packages', 'storybook-static',
]);
const VENDOR_FOLDERS: ReadonlySet<string> = new Set(['vendor', 'third_party', 'third-party']);
const OUTPUT_FOLDERS: ReadonlySet<string> = new Set(['dist', 'coverage', 'build', 'out']);
const BUILD_PRODUCT = /\.(?:[cm]?js\.map|d\.[cm]?ts)$|[.-](?=[a-f]*\d)[\da-f]{8,}\.js$/;

/** `scripts` skips JavaScript and declarations, but keeps files that no tool writes, such as TypeScript sources. */
type Skipped = 'all' | 'scripts' | 'none';

/** Returns a test for committed build output and vendored bundles. Only folders below `scope` count. */
export function createGeneratedTest(
  snapshot: Snapshot,
  scope: string,
  packages: Packages,
  outputs: CompilerOutputs,
): (path: string) => boolean {
  const inherited = new Map<string, Skipped>();

  const holdsOutput = (folder: string, name: string): boolean => {
    if (outputs.isOutput(folder)) return true;
    if (!OUTPUT_FOLDERS.has(name)) return false;
    const parent = parentFolder(folder);
    const manifest = packages.readManifestIn(parent);
    if (parent !== scope && !manifest) return false;
    const files = snapshot.filesUnder(folder);
    if (name === 'dist') return true;
    if (name === 'coverage') return files.some((path) => /\/(?:lcov\.info|prettify\.js)$/.test(path));
    // Folders of these names hold build scripts as often as their results.
    if (files.some((path) => isSource(path) && !mayBeOutput(path))) return false;
    const entries = ['main', 'module'].flatMap((field) => listStrings(manifest?.fields[field]));
    return (
      files.some((path) => BUILD_PRODUCT.test(path)) ||
      entries.some((entry) => isInside(folder, joinPath(parent, entry)))
    );
  };

  const classifyFolder = (folder: string): Skipped => {
    if (isInside(folder, scope)) return 'none';
    const name = baseName(folder);
    if (TOOL_FOLDERS.has(name)) return 'all';
    return VENDOR_FOLDERS.has(name) || holdsOutput(folder, name) ? 'scripts' : 'none';
  };

  const findSkipped = (folder: string): Skipped =>
    getOrCreate(inherited, folder, () => {
      const own = classifyFolder(folder);
      const outer = folder === '' ? 'none' : findSkipped(parentFolder(folder));
      return own === 'all' || outer === 'none' ? own : outer;
    });

  return (path: string): boolean => {
    const folder = parentFolder(path);
    const skipped = inherited.get(folder) ?? findSkipped(folder);
    if (skipped === 'none') return path.endsWith('js') && BUNDLE.test(path);
    return skipped === 'all' || mayBeOutput(path);
  };
}
