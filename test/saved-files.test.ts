// Every manifest, config and source kind, as editors and other systems save them.
import { describe, expect, test } from 'vitest';
import { type Files, makeFolder } from './support/folder.js';
import { listPlans } from './support/pipeline.js';

const ELM_JSON = {
  type: 'application',
  'source-directories': ['src'],
  'elm-version': '0.19.1',
  dependencies: { direct: {}, indirect: {} },
  'test-dependencies': { direct: {}, indirect: {} },
};
const json = (value: object) => `${JSON.stringify(value, undefined, 2)}\n`;

/** Each project has at least one edge, and each file decides something about it. */
const PROJECTS: Record<string, Record<string, string>> = {
  elm: {
    'elm.json': json(ELM_JSON),
    'src/Main.elm': 'module Main exposing (main)\n-- café\nimport Util\nmain = 1\n',
    'src/Util.elm': 'module Util exposing (..)\n',
  },
  js: {
    'package.json': json({ description: 'café', imports: { '#c': './dossier été/c.vue' } }),
    'tsconfig.json': '{\n// café\n"compilerOptions": { "paths": { "@/*": ["./*"], }, },\n}\n',
    'a.ts': "// café\nimport '@/b';\nimport '#c';\n",
    'b.jsx': "// café\nimport './d.svelte';\n",
    'dossier été/c.vue': "<script>\nimport '../b';\n</script>\n",
    'd.svelte': "<script>\nimport './e.astro';\n</script>\n",
    'e.astro': "---\nimport './f.cjs';\n---\n",
    'f.cjs': '\n',
  },
  workspaces: {
    'pnpm-workspace.yaml': '# café\npackages:\n  - paquets été/*\n',
    '.npmrc': '; café\nlink-workspace-packages=true\n',
    'paquets été/a/package.json': json({ name: 'a', description: 'café', dependencies: { b: '^1.0.0' } }),
    'paquets été/b/package.json': json({ name: 'b', version: '1.0.0' }),
  },
  termux: {
    'repo.json': json({ pkg_format: 'debian', packages: {} }),
    'packages/a/build.sh': 'TERMUX_PKG_DEPENDS="b-tools"\n# café\n',
    'packages/a/a-docs.subpackage.sh': '# café\nTERMUX_SUBPKG_DEPENDS=c\n',
    'packages/b/build.sh': 'TERMUX_PKG_VERSION=1\n',
    'packages/b/b-tools.subpackage.sh': '\n',
    'packages/c/build.sh': 'TERMUX_PKG_VERSION=1\n',
  },
  rebar3: {
    'rebar.config': '%% café\n{project_app_dirs, ["all/*"]}.\n',
    'rebar.lock': '[{<<"clay">>, {pkg, <<"clay">>, <<"1.0.0">>}, 0}].\n',
    'all/a/src/a.app.src': '{application, a,\n [{description, "café"},\n  {applications, [b]}]}.\n',
    'all/b/src/b.app.src': '{application, b, []}.\n',
  },
  dart: {
    'pubspec.yaml': '# café\nname: a\n',
    'pubspec.lock': 'packages:\n  clay: { version: 1.0.0, source: hosted }\n',
    'lib/a.dart': "// café\nimport 'package:a/b.dart';\n",
    'lib/b.dart': '\n',
  },
  tasks: { 'buildplan.yml': '# café\ntasks:\n  a:\n    needs: b\n  b: {}\n' },
};

const SAVED: Record<string, (text: string) => Buffer> = {
  'a byte order mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'no last line end': (text) => Buffer.from(text.trimEnd()),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

describe.each(Object.entries(PROJECTS))('%s', (ecosystem, files) => {
  const computeOutcome = async (changed: Files = {}) => {
    const [{ units, packages, problems }] = await listPlans(makeFolder({ ...files, ...changed }), {
      ecosystems: [ecosystem],
    });
    const edges = [...units.values()].flatMap(({ name, edges }) =>
      edges.map(({ to, line }) => `${name} ${to} ${line}`),
    );
    return { edges, packages: packages.map(({ name }) => name), problems };
  };

  test.each(Object.entries(SAVED))('%s gives the plan of the clean files', async (_, save) => {
    const clean = await computeOutcome();
    expect([clean.edges.length > 0, clean.problems]).toEqual([true, []]);
    expect(
      await computeOutcome(
        Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)])),
      ),
    ).toEqual(clean);
  });

  test.each(Object.keys(files))('merge conflict markers in %s are named as the cause', async (path) => {
    const conflicted = { [path]: `<<<<<<< ours\n${files[path]}=======\n${files[path]}>>>>>>> theirs\n` };
    const said = await computeOutcome(conflicted).then(
      ({ problems }) => problems.map((problem) => `${problem.path}: ${problem.message}`).join('\n'),
      (error) => error.message,
    );
    expect(
      said.split('\n').filter((line) => line.startsWith(path) && line.includes('merge conflict')),
    ).not.toEqual([]);
  });

  test.each(Object.keys(files))(
    'an empty %s gives a plan or an error for the user, never a crash',
    async (path) => {
      const outcome = await listPlans(makeFolder({ ...files, [path]: '' })).catch((error) => error);
      expect(Array.isArray(outcome) || outcome.name === 'InputError', String(outcome)).toBe(true);
    },
  );
});
