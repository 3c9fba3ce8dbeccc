// Bundles the CLI and the library. Unlike ncc and esbuild, rolldown splits CommonJS into chunks with names.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { rolldown } from 'rolldown';

const EXPORT_GETTER =
  /Object\.defineProperty\(exports,\s*["`]([\w$]+)["`],\s*\{\s*enumerable:\s*(?:!0|true),\s*get:\s*function\s*\(\)\s*\{\s*return ([\w$]+);?\s*\}\s*\}\)/g;
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/**
 * Node takes about half a millisecond to find and open each chunk, so code that is loaded together shares one. A
 * chunk holds the files that its pattern matches and all that they import, unless an earlier chunk has them.
 */
const CLI_CHUNKS = {
  core: /^(?:cli\/(?:dispatch|open|commands\/plan)|common\/(?:documents\/document|globs\/patterns)|ecosystems\/shared\/\w+)\.ts$/,
  json: /^common\/documents\/json\.ts$/,
  npm: /^ecosystems\/javascript\/npm\/(?:manager|manifest|specifier|workspace)\.ts$/,
  'javascript-modules': /^ecosystems\/javascript\/modules\/graph\.ts$/,
  review: /^(?:pipeline\/review|report\/json\/diff-json|cli\/output-flags)\.ts$/,
};

/** Returns the bundle's files by name. `format` is `cjs` or `esm`. */
export async function bundleWithRolldown(entry, format) {
  const bundle = await rolldown({
    input: entry,
    platform: 'node',
    resolve: { mainFields: ['module', 'main'] },
    transform: { target: 'node20' },
    logLevel: 'warn',
    checks: { pluginTimings: false },
  });
  const { output } = await bundle.generate({
    format,
    strict: true,
    entryFileNames: 'index.js',
    chunkFileNames: (chunk) => `${nameChunk(chunk)}.js`,
    ...(entry.endsWith('cli.ts') && { codeSplitting: { groups: listChunkGroups() } }),
    // A native import() would start Node's loader for ES modules.
    dynamicImportInCjs: false,
    comments: false,
    // @actions/cache tells a taken key from an outage by the name of an error's class.
    keepNames: entry.endsWith('action.ts'),
    minify: !process.env.READABLE && { codegen: { removeWhitespace: true } },
  });
  await bundle.close();
  return {
    ...Object.fromEntries(
      output.map(({ fileName, code }) => [fileName, format === 'cjs' ? replaceExportGetters(code) : code]),
    ),
    'licenses.txt': collectLicenses(output.flatMap(({ moduleIds }) => moduleIds)),
  };
}

/**
 * Rolldown exports through getters, in case a binding changes. None of ours does, and the
 * getters would cost a call for every use across chunks.
 */
function replaceExportGetters(code) {
  return code.replace(EXPORT_GETTER, 'exports.$1=$2');
}

function listChunkGroups() {
  return Object.entries(CLI_CHUNKS).map(([name, pattern], index, chunks) => ({
    name,
    test: (id) => pattern.test(relative('src', id).replaceAll('\\', '/')),
    priority: chunks.length - index,
  }));
}

/** Names a chunk after its main file, such as `cli-commands-plan`, or after its package. */
function nameChunk({ facadeModuleId, moduleIds, name }) {
  if (Object.hasOwn(CLI_CHUNKS, name)) return name;
  const main = facadeModuleId ?? moduleIds.at(-1) ?? '';
  const packageName = PACKAGE_FOLDER.exec(main)?.[1];
  if (packageName) return packageName.replace('@', '').replace(/[\\/]/, '-');
  if (!main.endsWith('.ts')) return name;
  return relative('src', main).replace(/\.ts$/, '').replace(/[\\/]/g, '-');
}

function collectLicenses(moduleIds) {
  const folders = new Set(moduleIds.flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name}\n${license}\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
  });
  return notices.sort().join('\n');
}
