// Loads each file that standard input lists, and prints where each failed. Run it with --preserve-symlinks:
// every file is reached through a link of its own, so no two of them share a loaded module.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const require = createRequire(import.meta.url);
let failures = [];

function recordFailure(error) {
  const [, file, line, column] =
    /[\\/](\w+)\.js:(\d+):(\d+)/.exec(error.stack.replace(/.*__metadata.*/, '')) ?? [];
  failures.push({ file, line: Number(line), column: Number(column), message: error.message });
}

globalThis.never = () => false;
globalThis.check = (value) => {
  if (value === undefined) recordFailure(new Error('undefined'));
  return value;
};
// Compiled metadata falls back to `Object` for a class that is missing.
Reflect.metadata = (_key, type) => {
  if (type === Object) recordFailure(new Error('missing metadata'));
  return () => {};
};

const results = [];
for (const { path, isCommonJs } of JSON.parse(readFileSync(0, 'utf8'))) {
  failures = [];
  try {
    if (isCommonJs) require(path);
    else await import(pathToFileURL(path));
  } catch (error) {
    recordFailure(error);
  }
  results.push(failures);
}
process.stdout.write(JSON.stringify(results));
