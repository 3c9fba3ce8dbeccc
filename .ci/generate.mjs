// Writes the two generated modules of src/, which every later build takes as they are.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const inSource = (path) => fileURLToPath(new URL(`../src/${path}`, import.meta.url));

/** By file, the function that gives its text. */
export const GENERATED = {
  [inSource('report/html/assets.generated.ts')]: pageAssets,
  [inSource('ecosystems/javascript/parser/parser.generated.ts')]: parserBytes,
};

function moduleOf(folder, constants) {
  const lines = Object.entries(constants).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  return `// Generated from ${folder} by \`npm run generate\`. Do not edit.\n${lines.join('')}`;
}

function pageAssets() {
  return moduleOf('browser/', {
    SCRIPT: bundle('main.ts', { format: 'iife', target: 'es2023' }),
    STYLE: bundle('styles/index.css'),
  });
}

// Names are kept: short ones would be dealt anew whenever an unused part of a shared file changed.
function bundle(entry, options) {
  const settings = { bundle: true, minifyWhitespace: true, minifySyntax: true, write: false, ...options };
  return buildSync({ entryPoints: [inSource(`report/html/browser/${entry}`)], ...settings }).outputFiles[0]
    .text;
}

async function parserBytes() {
  const { default: asc } = await import('assemblyscript/asc');
  let bytes;
  // The stub runtime never frees: the parser drops its whole heap after each file. Without `abort`, a fault traps.
  const flags = ['--optimizeLevel', '3', '--runtime', 'stub', '--use', 'abort=', '--outFile', 'parser.wasm'];
  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', inSource('ecosystems/javascript/parser/wasm'), ...flags],
    {
      writeFile: (_, content) => {
        bytes = content;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  return moduleOf('wasm/', { PARSER_BYTES: Buffer.from(bytes).toString('base64') });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, make] of Object.entries(GENERATED)) writeFileSync(file, await make());
}
