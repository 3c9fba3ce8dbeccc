// Writes the modules of generated/, which src/ imports as `#generated/NAME`.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { hashSources, PROJECT_ROOT } from './source-hash.mjs';

const PARSER_SOURCE = 'src/ecosystems/javascript/parser/wasm';
const PAGE_SOURCE = 'src/report/html/browser';

export async function generateModules() {
  mkdirSync(join(PROJECT_ROOT, 'generated'), { recursive: true });
  writeModule('page-assets', `// Generated from ${PAGE_SOURCE}.`, {
    SCRIPT: bundleForPage('main.ts', { format: 'iife', target: 'es2023' }),
    STYLE: bundleForPage('styles/index.css'),
  });

  // Compiling the parser takes several seconds, so it is skipped while its source is the same.
  const hash = hashSources([PARSER_SOURCE, '.ci/generate.mjs', 'node_modules/assemblyscript/package.json']);
  const header = `// Generated from ${PARSER_SOURCE}, with the hash ${hash}.`;
  if (readModule('parser-bytes').startsWith(header)) return;
  writeModule('parser-bytes', header, { PARSER_BYTES: await compileParser() });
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

async function compileParser() {
  const { default: compiler } = await import('assemblyscript/asc');
  // The stub runtime never frees memory, which suits a parser that drops its whole heap after each file.
  // With no `abort` function, an internal error traps.
  const flags = ['--optimizeLevel', '3', '--runtime', 'stub', '--use', 'abort=', '--outFile', 'parser.wasm'];
  let bytes;
  const { error, stderr } = await compiler.main(
    ['index.ts', '--baseDir', join(PROJECT_ROOT, PARSER_SOURCE), ...flags],
    {
      writeFile: (_name, content) => {
        bytes = content;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return Buffer.from(bytes).toString('base64');
}
