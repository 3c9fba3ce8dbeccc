// Bundles the action.
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { transformSync } from 'esbuild';
import { listFiles } from '../source-hash.mjs';

/** These take long to load and most runs do not need them, so each gets a chunk. The rest is one file. */
const OWN_CHUNK = /^@actions\/(?:cache|github)$|^@babel\/parser$|\/babel\.js$/;

/**
 * Returns the bundle's files by name. It starts from compiled JavaScript, because ncc's own TypeScript
 * loader crashes under TypeScript 7.
 */
export async function bundleWithNcc(compiledFolder, entry) {
  markDynamicImports(compiledFolder);
  const { default: ncc } = await import('@vercel/ncc');
  const { code, assets } = await ncc(resolve(compiledFolder, entry), {
    cache: false,
    quiet: true,
    assetBuilds: false,
    license: 'licenses.txt',
    target: 'es2022',
    esm: true,
  });
  const files = [['index.js', { source: code }], ...Object.entries(assets)];
  return Object.fromEntries(files.map(([name, { source }]) => [name, minify(name, source.toString())]));
}

/** An eager module is part of its importer's file, and still runs only when it is imported. */
function markDynamicImports(compiledFolder) {
  for (const name of listFiles(compiledFolder).filter((file) => file.endsWith('.js'))) {
    const path = join(compiledFolder, name);
    const marked = readFileSync(path, 'utf8').replace(/\bimport\('([^']+)'\)/g, (call, specifier) =>
      OWN_CHUNK.test(specifier) ? call : `import(/* webpackMode: "eager" */ '${specifier}')`,
    );
    writeFileSync(path, marked);
  }
}

// ncc's own option would minify only the entry, and not the chunks.
function minify(name, text) {
  if (process.env.READABLE || !/\.c?js$/.test(name)) return text;
  // @actions/cache tells a taken key from an outage by the name of an error's class.
  const keepNames = /\wError\.name\b/.test(text);
  const options = { minify: true, keepNames, legalComments: 'none', target: 'node20', lineLimit: 500 };
  return transformSync(text, options).code;
}
