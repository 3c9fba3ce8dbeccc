import { expect, test } from 'vitest';
import { makeFolder } from '../../support/folder.js';
import { listPlans } from '../../support/pipeline.js';

test('a missing file is a problem unless a generator writes it', async () => {
  const uris = [
    'gen/assets.dart',
    'gen/kept.dart',
    'secrets.dart',
    'l10n/words.dart',
    'l10n/words_en.dart',
    'package:flutter_gen/gen_l10n/words.dart',
    'l10n/plurals.dart',
    'public/secrets.dart',
  ];
  const [{ problems }] = await listPlans(
    makeFolder({
      '.gitignore': '/app/lib/gen/\nsecrets.dart',
      'app/.gitignore': '!kept.dart\n!lib/public/secrets.dart',
      'app/pubspec.yaml': 'name: app\nflutter: {generate: true}',
      'app/pubspec.lock': 'packages: {}',
      'app/l10n.yaml': 'output-localization-file: words.dart',
      'app/lib/main.dart': `${uris.map((uri) => `import '${uri}';\n`).join('')}part 'gen/part.dart';`,
    }),
  );
  expect(problems.map(({ line }) => uris[line - 1])).toEqual(['l10n/plurals.dart', 'public/secrets.dart']);
});

// These are the branches that `dart compile` 3.12.1 takes.
const EVERYWHERE = 'async collection convert core developer math typed_data';
const TRUE_CONDITIONS = {
  vm: `${EVERYWHERE} cli concurrent ffi io isolate mirrors nativewrappers vmservice_io`,
  web: `${EVERYWHERE} html html_common indexed_db js js_interop js_interop_unsafe js_util svg web_audio web_gl`,
  wasm: `${EVERYWHERE} isolate js_interop js_interop_unsafe nativewrappers`,
};
const NEVER_TRUE = '_internal _js_annotations profiler web_sql ui';

test.each(Object.entries(TRUE_CONDITIONS))(
  'conditional imports on %s follow the SDK',
  async (platform, expected) => {
    const names = [...new Set([...Object.values(TRUE_CONDITIONS), NEVER_TRUE].join(' ').split(' '))];
    const folder = makeFolder({
      'pubspec.yaml': 'name: app',
      'lib/main.dart': names
        .map((name) => `import 'dart:core' if (dart.library.${name}) '${name}.dart';\n`)
        .join(''),
      ...Object.fromEntries(names.map((name) => [`lib/${name}.dart`, ''])),
    });
    const [{ units }] = await listPlans(folder, { options: { platform } });
    expect(units.get('lib/main.dart').deps).toEqual(
      expected
        .split(' ')
        .map((name) => `lib/${name}.dart`)
        .sort(),
    );
  },
);

test('a browser library is a problem for a command, but not for a web program or a test', async () => {
  const program = "import 'dart:js_interop';\nmain() {}";
  const files = {
    'pubspec.yaml': 'name: app',
    'bin/a.dart': program,
    'web/a.dart': program,
    'test/a.dart': program,
  };
  const [{ problems }] = await listPlans(makeFolder(files));
  expect(problems).toMatchObject([{ code: 'unsupported-library', path: 'bin/a.dart' }]);
});
