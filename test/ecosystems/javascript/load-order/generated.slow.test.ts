// Compares the simulation with Node on generated programs. Set PROGRAMS and SEED to try more of them.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript-5';
import { expect, test } from 'vitest';
import { cliJson } from '../../../support/cli.js';
import { makeFolder } from '../../../support/folder.js';
import { DIALECTS, type Dialect, writeProgram } from './programs.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 30);
const SEED = Number(process.env.SEED ?? 20261221);
const LOADER = fileURLToPath(new URL('load-each.mjs', import.meta.url));

/** Returns the sources, what Node runs for them, and the source map of each compiled file. */
function writePrograms(dialect: Dialect) {
  const isCommonJs = dialect.endsWith('commonjs');
  const compilerOptions = {
    module: isCommonJs ? 'commonjs' : 'esnext',
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: true,
    sourceMap: true,
  };
  const manifest = JSON.stringify({ type: isCommonJs ? 'commonjs' : 'module' });
  const sources = { 'package.json': manifest, 'tsconfig.json': JSON.stringify({ compilerOptions }) };
  const outputs = { 'package.json': manifest };
  const maps = new Map<string, SourceMap>();
  for (let index = 0; index < PROGRAMS; index++) {
    for (const [name, text] of Object.entries(writeProgram(SEED + index * 7919, dialect))) {
      const path = `p${index}/${name}`;
      const compiled = name.endsWith('.ts') ? ts.transpileModule(text, { compilerOptions }) : undefined;
      sources[path] = text;
      outputs[path.replace(/ts$/, 'js')] = compiled?.outputText ?? text;
      if (compiled) maps.set(path, new SourceMap(JSON.parse(compiled.sourceMapText)));
    }
  }
  return { sources, outputs, maps, isCommonJs };
}

/** Returns, for each entry, the lines at which Node met a missing name, in order. */
function loadInNode(entries: string[], { outputs, maps, isCommonJs }: ReturnType<typeof writePrograms>) {
  const folder = makeFolder(outputs);
  const requests = entries.map((entry, index) => {
    const [program, name] = entry.split('/');
    symlinkSync(join(folder, program), join(folder, `link${index}`), 'junction');
    return { path: join(folder, `link${index}`, name.replace(/ts$/, 'js')), isCommonJs };
  });
  const options = { input: JSON.stringify(requests), encoding: 'utf8', maxBuffer: 1e9 } as const;
  const output = execFileSync(process.execPath, ['--preserve-symlinks', '--no-warnings', LOADER], options);
  return JSON.parse(output).map((failures, index) =>
    failures.map(({ file, line, column }) => {
      const path = entries[index].replace(/\/\w+/, `/${file}`);
      const map = maps.get(path);
      return `${path}:${map ? map.findEntry(line - 1, column - 1).originalLine + 1 : line}`;
    }),
  );
}

test.each(DIALECTS)(
  '%s: at least 98% of the crashes in Node are found, and none is made up',
  async (dialect) => {
    const programs = writePrograms(dialect);
    const [{ cycles, crashes }] = (await cliJson(makeFolder(programs.sources), ['cycles'])).projects;
    const members = cycles.flatMap((cycle) => cycle.members);
    const entries = [...new Set<string>([...members, ...crashes.flatMap((crash) => crash.entries)])];
    const failures = loadInNode(entries, programs);

    const results = entries.map((entry, index) => ({
      entry,
      real: failures[index],
      reported: crashes
        .filter((crash) => crash.entries.includes(entry))
        .map(({ path, line }) => `${path}:${line}`),
    }));
    const failing = results.filter(({ real }) => real.length > 0);
    const missed = failing.filter(({ real, reported }) => !reported.includes(real[0]));
    const madeUp = results.filter(({ real, reported }) => reported.some((place) => !real.includes(place)));
    if (process.env.PROGRAMS) {
      console.log(
        `${dialect}: ${entries.length} entries, ${failing.length} fail, ${missed.length} missed, ${madeUp.length} made up`,
      );
    }
    expect(madeUp).toEqual([]);
    expect(missed.length, JSON.stringify(missed.slice(0, 5))).toBeLessThanOrEqual(failing.length * 0.02);
    // The programs must hold plenty of both outcomes for the comparison to mean anything.
    expect(failing.length).toBeGreaterThan(entries.length * 0.15);
    expect(failing.length).toBeLessThan(entries.length * 0.85);
  },
);
