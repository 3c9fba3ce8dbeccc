// Writes the modules of generated/, which src/ imports as `#generated/NAME`.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { hashSources, PROJECT_ROOT } from './source-hash.mjs';

const PARSER_SOURCE = 'src/ecosystems/javascript/parser/wasm';
const PYTHON_SCANNER_SOURCE = 'src/ecosystems/python/syntax/wasm';
const PAGE_SOURCE = 'src/report/html/browser';
// The parser checks its own indices. It starts with 4 MB, because growing the memory discards optimized JavaScript.
const PARSER_FLAGS = [
  '--uncheckedBehavior',
  'always',
  '--noAssert',
  '--initialMemory',
  '64',
  '--enable',
  'simd',
];

export async function generateModules() {
  mkdirSync(join(PROJECT_ROOT, 'generated'), { recursive: true });
  writeModule('page-assets', `// Generated from ${PAGE_SOURCE}.`, {
    SCRIPT: bundleForPage('main.ts', {
      format: 'iife',
      target: 'es2023',
      legalComments: 'none',
      banner: { js: writePageNotice() },
    }),
    STYLE: bundleForPage('styles/index.css'),
  });

  await writeWebAssembly('parser-bytes', 'PARSER_BYTES', PARSER_SOURCE, PARSER_FLAGS);
  await writeWebAssembly('python-scanner-bytes', 'PYTHON_SCANNER_BYTES', PYTHON_SCANNER_SOURCE);
}

/** Compiling takes several seconds, so it is skipped while the source is the same. */
async function writeWebAssembly(name, constant, source, extraFlags = []) {
  const hash = hashSources([source, '.ci/generate.mjs', 'node_modules/assemblyscript/package.json']);
  const header = `// Generated from ${source}, with the hash ${hash}.`;
  if (readModule(name).startsWith(header)) return;
  writeModule(name, header, { [constant]: await compileAssemblyScript(source, extraFlags) });
}

function readModule(name) {
  const path = join(PROJECT_ROOT, 'generated', `${name}.js`);
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

function writeModule(name, header, constants) {
  const exports = Object.entries(constants).map(
    ([constant, text]) => `export const ${constant} = ${JSON.stringify(text)};\n`,
  );
  const text = `${header}\n${exports.join('')}`;
  if (text !== readModule(name)) writeFileSync(join(PROJECT_ROOT, 'generated', `${name}.js`), text);
}

/** Every report holds a copy of dagre, so every report must hold its licence. */
function writePageNotice() {
  const licence = readFileSync(join(PROJECT_ROOT, 'node_modules/@dagrejs/dagre/LICENSE'), 'utf8');
  return `/*! This script includes @dagrejs/dagre and @dagrejs/graphlib, under the MIT licence.\n\n${licence}*/`;
}

function bundleForPage(entry, options) {
  const { outputFiles } = buildSync({
    entryPoints: [join(PROJECT_ROOT, PAGE_SOURCE, entry)],
    bundle: true,
    minify: true,
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

async function compileAssemblyScript(source, extraFlags) {
  const { default: compiler } = await import('assemblyscript/asc');
  // The stub runtime never frees memory, which suits a parser that drops its whole heap after each file.
  // With no `abort` function, an internal error traps.
  const flags = ['--optimizeLevel', '3', '--runtime', 'stub', '--use', 'abort=', '--outFile', 'parser.wasm'];
  let bytes;
  const { error, stderr } = await compiler.main(
    ['index.ts', '--baseDir', join(PROJECT_ROOT, source), ...flags, ...extraFlags],
    {
      writeFile: (_name, content) => {
        bytes = content;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(bytes).toString('base64');
}
