import { describe, expect, test } from 'vitest';
import { makeFolder } from '../support/folder.js';
import { open } from '../support/pipeline.js';

const openWith = (text, overrides = {}) => open(makeFolder({ 'buildplan.yml': text }), overrides);

test('the file holds settings, and flags win over it', async () => {
  const text = 'version: 1\nfail-on: any-cycle, problem\nmax-depth: 9\nentry: a\nexclude: [gen]\noptions:\n';
  expect((await openWith(text, { maxDepth: 3, exclude: ['old'] })).settings).toMatchObject({
    failOn: ['any-cycle', 'problem'],
    maxDepth: 3,
    entries: ['a'],
    exclude: ['gen', 'old'],
    select: 'all',
  });
});

test('numbers and switches may be typed as in a workflow file', async () => {
  const { config } = await openWith(
    [
      'version: "1"',
      'stages: "3"',
      'offline: Yes',
      'durations: { web: "1.5" }',
      'gates: [{ max-depth: "4", fail-on: "problem, any-cycle" }]',
      'tasks: { a: { run: "7", version: "2", cutoff: "false" } }',
      'waivers: [{ cycle: a, reason: "Pourquoi\u00a0?\u00a0" }]',
    ].join('\n'),
  );
  expect(config).toMatchObject({
    version: 1,
    stages: 3,
    offline: true,
    durations: { web: 1.5 },
    gates: [{ 'max-depth': 4, 'fail-on': ['problem', 'any-cycle'] }],
    tasks: { a: { run: '7', version: '2', cutoff: false } },
  });
});

test.each(['', '# nothing yet\n'])('an empty file means the defaults', async (text) => {
  expect((await openWith(text)).settings).toMatchObject({ failOn: ['new-cycle'], ecosystems: [] });
});

test('the file may be saved as UTF-16 with CRLF', async () => {
  const { settings } = await openWith(Buffer.from('\ufefffail-on: none\r\nstages: 2\r\n', 'utf16le'));
  expect(settings).toMatchObject({ failOn: [], stages: 2 });
});

describe('an error names the line and the remedy', () => {
  test.each([
    ['stages: 2\nfail_on: none', 'buildplan.yml:2: "fail_on" is not a known key. Did you mean "fail-on"?'],
    ['fail-on: new-cycles', 'buildplan.yml:1: "fail-on" cannot be "new-cycles". Did you mean "new-cycle"?'],
    [
      'ecosystem:\n  - elm\n  - dartt',
      'buildplan.yml:3: "ecosystem.1" cannot be "dartt". Did you mean "dart"?',
    ],
    ['max-jobs: 300', 'buildplan.yml:1: "max-jobs" must be a whole number from 1 to 256.'],
    ['offline: maybe', 'buildplan.yml:1: "offline" must be true or false.'],
    ['version: 2', 'buildplan.yml:1: "version" must be 1. A higher one needs a newer buildplan.'],
    ['options:\n  nonesuch: 1', 'buildplan.yml:2: there is no option "nonesuch".'],
    ['options:\n  dart:\n    platform: tv', 'buildplan.yml:3: option "dart.platform" cannot be "tv".'],
    ['options:\n  js.platform: web', 'buildplan.yml:2: there is no option "js.platform".'],
    ['options:\n  platform: [vm, web]', 'option "platform" takes one value, not a list.'],
    ['stages: "3 stages"', '"stages" must be a whole number'],
    ['base: 1234567', '"base" must be text. Put it in quotes.'],
    ['stages:\u00a03', 'buildplan.yml:1: this line has a non-breaking space (U+00A0)'],
    ['# a\u00a0b\nstages: 2\nselect:\u00a0all', 'buildplan.yml:3: this line has a non-breaking space'],
    ['affected:\n\u00a0\u00a0global: a', 'buildplan.yml:2: this line has a non-breaking space'],
    ['exclude:\n  -\u00a0gen', 'buildplan.yml:2: this line has a non-breaking space'],
    ['exclude: [a,\u00a0b]', 'buildplan.yml:1: this line has a non-breaking space'],
    ['\u200bstages: 2', 'buildplan.yml:1: this line has a zero-width space'],
    ['# a\u00a0b\nstages: 0', 'buildplan.yml:2: "stages" must be a whole number'],
    ['exclude: “gen/**”', 'buildplan.yml:1: "exclude" is in curly quotes'],
    ['- a list', 'buildplan.yml:1: the file must be a mapping'],
    ['entry: [a\nstages: 2', 'not valid YAML'],
    ['fail-on: [none, problem]', 'holds "none" beside other gates'],
  ])('%j', (text, message) => expect(openWith(text)).rejects.toThrow(message));

  test('a file with the other extension is not passed over in silence', () =>
    expect(open(makeFolder({ 'buildplan.yaml': '' }))).rejects.toThrow('Rename it to buildplan.yml'));
});
