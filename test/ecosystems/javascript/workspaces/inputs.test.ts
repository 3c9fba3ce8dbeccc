import { expect, test } from 'vitest';
import { openInputScanner } from '../../../../src/projects/input-scanner.js';
import { planAllProjects } from '../../../../src/projects/projects.js';
import { type Files, makeFolder } from '../../../support/folder.js';
import { createMonorepoFiles } from '../../../support/monorepo.js';
import { listPlans, open } from '../../../support/pipeline.js';

const json = JSON.stringify;
const LIB = {
  'packages/lib/package.json': json({ name: 'lib', version: '1.0.0', main: 'dist/index.js' }),
  'packages/lib/src/index.ts': "import './util';",
  'packages/lib/src/util.ts': '',
  'packages/lib/base.json': json({ extends: './strict.json' }),
  'packages/lib/strict.json': '{}',
  'packages/lib/styles/_colors.scss': '',
  'docs/guide.md': '',
  'docs/schema.json': '{}',
};
const LIB_SOURCES = ['packages/lib/src/index.ts', 'packages/lib/src/util.ts'];
const DOCS = ['docs/guide.md', 'docs/schema.json'];

async function scan(unit: string, files: Files, options = {}) {
  const folder = makeFolder({ ...createMonorepoFiles({ app: [] }), ...LIB, ...files });
  const planning = await open(folder, { ecosystems: ['workspaces'], options });
  const [project] = await planAllProjects(planning);
  return (await openInputScanner(planning, project))(unit);
}

const inApp = (files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`packages/app/${path}`, text]));
const withScript = (build: string) => ({ 'package.json': json({ name: 'app', scripts: { build } }) });

test.each([
  ['a relative import, and what that imports', { 'a.ts': "import '../lib/src/index.js';" }, LIB_SOURCES],
  ['a type-only import', { 'a.ts': "import type { T } from '../lib/src/util';" }, [LIB_SOURCES[1]]],
  ['a deep import by name', { 'a.ts': "import 'lib/src/util';" }, [LIB_SOURCES[1]]],
  [
    'the paths of a tsconfig, only where they are used',
    {
      'tsconfig.json': json({
        compilerOptions: { paths: { lib: ['../lib/src'], '@docs/*': ['../../docs/*'] } },
      }),
      'a.ts': "import 'lib';",
    },
    LIB_SOURCES,
  ],
  [
    'a list of extended tsconfigs, and their chains',
    { 'tsconfig.build.json': json({ extends: ['../../docs/schema.json', '../lib/base'] }) },
    ['docs/schema.json', 'packages/lib/base.json', 'packages/lib/strict.json'],
  ],
  [
    'what a tsconfig includes',
    { 'tsconfig.json': json({ include: ['src', '../lib/src/*.ts'] }) },
    LIB_SOURCES,
  ],
  ['a folder in a config', { 'site.config.js': "export default { docs: '../../docs' };" }, DOCS],
  ['a glob in a YAML file', { 'codegen.yml': 'schema: ../../docs/*.{json,graphql}' }, [DOCS[1]]],
  ['a path that is joined from parts', { 'b.js': "read(path.join(__dirname, '..', '..', 'docs'));" }, DOCS],
  [
    'a path that is joined to the root',
    { 'b.js': "const root = resolve(__dirname, '../..');\nread(join(root, 'docs/guide.md'));" },
    [DOCS[0]],
  ],
  ['a path with a variable', { 'b.js': 'read(`../../docs/${page}.md`);' }, DOCS],
  [
    'a path from the folder in which scripts run',
    { 'scripts/deep/b.js': "read('../../docs/guide.md');" },
    [DOCS[0]],
  ],
  ['a path in a script', withScript('cp ../../docs/guide.md dist && tsc'), [DOCS[0]]],
  ['an ignored .env', withScript('dotenv -e ../../.env -- next build'), ['.env']],
  ['a Sass partial', { 'a.scss': "@use '../lib/styles/colors';" }, ['packages/lib/styles/_colors.scss']],
  [
    'a file that is missing so far',
    { 'a.js': "import '../../docs/later.js';" },
    ['docs/later.js', 'docs/later.ts'],
  ],
  ['not a link in a README', { 'README.md': '[Guide](../../docs/guide.md)' }, []],
  ['not a comment', { 'a.js': '// See ../../docs/guide.md.' }, []],
  ['not a folder above the package', { 'b.js': "use('../..', '../*', `../${name}`, '../../**/*.md');" }, []],
  ['not a made-up path in a test', { 'src/deep/a.test.js': "check('../lib');" }, []],
])('a package reads %s', async (_, files, expected) => {
  expect((await scan('app', inApp(files))).files).toEqual(expected);
});

test('every package reads what a config at the root imports, but not what it only names', async () => {
  const config = "import './packages/lib/src/util';\nexport default { projects: ['./packages/*'] };";
  expect((await scan('app', { 'vitest.config.ts': config })).files).toEqual([LIB_SOURCES[1]]);
});

test('the js.alias option applies to the scan', async () => {
  const files = inApp({ 'a.js': "import '~docs/schema.json';" });
  expect((await scan('app', files, { 'js.alias': ['~docs=docs'] })).files).toEqual([DOCS[1]]);
});

test.each([
  ['an import by name', inApp({ 'a.js': "import 'lib';" })],
  ['an import of its output', inApp({ 'a.js': "import '../lib/dist/index.js';" })],
  ['a script that names its output', inApp(withScript('cp -r ../lib/dist public'))],
  ['a project reference', inApp({ 'tsconfig.json': json({ references: [{ path: '../lib' }] }) })],
  [
    'a call of its command',
    {
      ...inApp(withScript('tsc && CI=1 npx make-icons src')),
      'packages/lib/package.json': json({ name: 'lib', bin: { 'make-icons': 'dist/cli.js' } }),
    },
  ],
  ['an import in a config at the root', { 'babel.config.js': "require('lib');" }],
  ['the root', { 'package.json': json({ workspaces: ['packages/*'], devDependencies: { lib: '*' } }) }],
])('%s makes an undeclared dependency, without reading its sources', async (_, files) => {
  const inputs = await scan('app', files);
  expect(inputs.undeclaredDependencies).toEqual(['lib']);
  expect(inputs.files.filter((path) => LIB_SOURCES.includes(path))).toEqual([]);
});

test.each([
  [{}, 'ignore', []],
  [{ 'nx.json': '{}' }, undefined, []],
  [{ 'nx.json': '{}' }, 'global', ['lib']],
])("with %j and the option %s, the root's dependencies that count are %j", async (files, value, expected) => {
  const root = { 'package.json': json({ workspaces: ['packages/*'], devDependencies: { lib: '*' } }) };
  const inputs = await scan('app', { ...root, ...files }, value && { 'workspaces.root-dependencies': value });
  expect(inputs.undeclaredDependencies).toEqual(expected);
});

test.each([
  ['only its manifest, when all else is built', { main: 'dist/index.js', files: ['dist', 'src'] }, {}, []],
  [
    'an exported source and its imports',
    { exports: { '.': { default: './src/index.ts' } } },
    {},
    ['src/index.ts', 'src/util.ts'],
  ],
  ['what a wildcard exports', { exports: { './styles/*': './styles/*' } }, {}, ['styles/_colors.scss']],
  [
    'types that are written by hand',
    { main: 'dist/index.js', types: 'index.d.ts' },
    { 'index.d.ts': '' },
    ['index.d.ts'],
  ],
  ['the target of a subpath import', { imports: { '#util': './src/util.ts' } }, {}, ['src/util.ts']],
  ['the default index file', {}, { 'index.js': '' }, ['index.js']],
  ['published assets', { main: 'dist/index.js', files: ['styles'] }, {}, ['styles/_colors.scss']],
  [
    'data that its output loads',
    { main: 'dist/index.js' },
    { 'src/a.js': "require('../strict.json');" },
    ['strict.json'],
  ],
  [
    'a command, but not the sources of the output that it starts',
    { bin: { lib: 'bin/cli.js' } },
    {
      'bin/cli.js': "require('../dist/index.js');",
      'tsconfig.json': json({ compilerOptions: { rootDir: 'src', outDir: 'dist' } }),
    },
    ['bin/cli.js'],
  ],
])('a package exports %s', async (_, fields, files, expected) => {
  const own = Object.entries({ ...files, 'package.json': json({ name: 'lib', ...fields }) });
  const { exportedFiles } = await scan(
    'lib',
    Object.fromEntries(own.map(([path, text]) => [`packages/lib/${path}`, text])),
  );
  expect(exportedFiles).toEqual(['package.json', ...expected].map((path) => `packages/lib/${path}`));
});

async function planNx(implicitDependencies: string[]) {
  const [plan] = await listPlans(
    makeFolder({
      ...createMonorepoFiles({ app: ['ui'], ui: [], spec: [], 'e2e-one': [] }),
      'nx.json': '{}',
      'packages/app/project.json': json({ implicitDependencies }, undefined, 1),
      'packages/spec/project.json': json({ name: 'grammar', tags: ['shared'] }),
      'tools/assets/project.json': json({ name: 'assets' }),
    }),
  );
  return plan;
}

test.each([
  [['grammar'], ['spec', 'ui']],
  [['tag:shared'], ['spec', 'ui']],
  [['e2e-*'], ['e2e-one', 'ui']],
  [['packages/spec'], ['spec', 'ui']],
  [
    ['*', '!ui'],
    ['e2e-one', 'spec'],
  ],
])("Nx's implicitDependencies %j give the dependencies %j", async (entries, expected) => {
  const { units, problems } = await planNx(entries);
  expect([units.get('app').deps, problems]).toEqual([expected, []]);
});

test('an implicit dependency that is not a member counts by its files, and an unknown one is an error', async () => {
  const { units, problems } = await planNx(['assets', 'gramar']);
  expect(units.get('app').inputs).toEqual(['tools/assets/project.json']);
  expect(problems).toMatchObject([
    {
      code: 'no-such-member',
      path: 'packages/app/project.json',
      line: 4,
      message: expect.stringContaining('grammar'),
    },
  ]);
});
