import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ELM_APP, elmModule } from '../support/elm.js';
import { makeFolder, writeFiles } from '../support/folder.js';
import { listPlans, reviewRepository } from '../support/pipeline.js';
import { commit, git, makeRepository } from '../support/repository.js';

const CYCLE = { 'src/Util.elm': elmModule('Util', ['Page']) };
const APP_WITH_CYCLE = { ...ELM_APP, ...CYCLE };
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const without = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));
const outline = ({ verdict, projects }) => [
  verdict,
  ...projects.map(({ plan, status, diff }) =>
    `${plan.folder} ${status} ${diff?.cycles.map(({ kind }) => kind) ?? ''}`.trim(),
  ),
];

describe('detection', () => {
  test('finds every project but test data and what is excluded', async () => {
    const folders = ['a', 'a/nested', 'b', 'test/fixtures/broken', '.cache', 'old'];
    const folder = makeFolder(Object.assign({}, ...folders.map((name) => under(name, ELM_APP))));
    expect((await listPlans(folder, { exclude: ['old'] })).map((plan) => plan.folder)).toEqual([
      'a',
      'a/nested',
      'b',
    ]);
  });

  test('finding none says what was looked for', () =>
    expect(listPlans(makeFolder({ 'notes.txt': '' }))).rejects.toThrow(
      /No project was found.*elm: elm\.json/s,
    ));

  test('an entry that names nothing gets a suggestion', () =>
    expect(listPlans(makeFolder(ELM_APP), { entries: ['src/Mian.elm'] })).rejects.toThrow(
      'Did you mean "src/Main.elm"?',
    ));
});

describe('against a base', () => {
  test('a new cycle fails at the line that closed it, committed or not', async () => {
    const uncommitted = makeRepository(ELM_APP);
    writeFiles(uncommitted, CYCLE);
    for (const folder of [makeRepository(ELM_APP, CYCLE), uncommitted]) {
      const review = await reviewRepository(folder);
      expect(outline(review)).toEqual(['fail', 'kept new']);
      expect(review.projects[0].diff.cycles[0].causes).toMatchObject([
        { from: 'Util', to: 'Page', path: 'src/Util.elm', line: 3 },
      ]);
    }
  });

  test("what the base branch did since the fork is not the change's doing", async () => {
    const folder = makeRepository(APP_WITH_CYCLE, { 'README.md': 'words' });
    git(folder, 'checkout', 'main');
    commit(folder, ELM_APP);
    git(folder, 'checkout', 'change');
    expect(outline(await reviewRepository(folder))).toEqual(['pass', 'kept unchanged']);
  });

  test('renaming a member of an old cycle changes nothing, even before `git add`', async () => {
    const body = 'value = 1\n'.repeat(30);
    const folder = makeRepository({ ...APP_WITH_CYCLE, 'src/Api.elm': elmModule('Api', ['Util'], body) });
    writeFiles(folder, {
      'src/Api.elm': null,
      'src/Web.elm': elmModule('Web', ['Util'], body),
      'src/Page.elm': elmModule('Page', ['Web']),
    });
    const review = await reviewRepository(folder);
    expect(outline(review)).toEqual(['pass', 'kept unchanged']);
    expect(review.projects[0].diff).toMatchObject({ added: [], removed: [] });
    expect(git(folder, 'status', '--porcelain')).toContain('?? src/Web.elm');
  });

  test('a project can be added, with its cycles as new', async () => {
    expect(
      outline(await reviewRepository(makeRepository({ 'README.md': '' }, under('app', APP_WITH_CYCLE)))),
    ).toEqual(['fail', 'app added new']);
  });

  test('the last project can be removed', async () => {
    const review = await reviewRepository(
      makeRepository({ ...APP_WITH_CYCLE, 'README.md': '' }, without(APP_WITH_CYCLE)),
    );
    expect(outline(review)).toEqual(['pass', 'removed resolved']);
  });

  test('a project can move, also when the path or the entry moves with it', async () => {
    const folder = makeRepository(under('old', APP_WITH_CYCLE), {
      old: null,
      ...under('apps/new', APP_WITH_CYCLE),
    });
    const expected = ['pass', 'apps/new moved unchanged'];
    expect(outline(await reviewRepository(folder))).toEqual(expected);
    expect(outline(await reviewRepository(join(folder, 'apps/new')))).toEqual(expected);
    expect(outline(await reviewRepository(folder, { entries: ['apps/new/src/Main.elm'] }))).toEqual(expected);
  });

  test('each side is read by its own manifest', async () => {
    const { 'elm.json': manifest, ...sources } = APP_WITH_CYCLE;
    const moved = Object.entries(sources).map(([path, text]) => [path.replace('src', 'lib'), text]);
    const folder = makeRepository(APP_WITH_CYCLE, {
      src: null,
      ...Object.fromEntries(moved),
      'elm.json': manifest.replace('"src"', '"lib"'),
    });
    expect(outline(await reviewRepository(folder))).toEqual(['pass', 'kept unchanged']);
  });

  test('dropping an exclusion does not make an old cycle new', async () => {
    const folder = makeRepository(
      { ...APP_WITH_CYCLE, 'buildplan.yml': 'exclude: src/Util.elm' },
      { 'buildplan.yml': null },
    );
    expect(outline(await reviewRepository(folder))).toEqual(['pass', 'kept unchanged']);
  });

  test('a change can repair a broken config file', async () => {
    const folder = makeRepository(
      { ...ELM_APP, 'buildplan.yml': 'stagse: 2' },
      { 'buildplan.yml': 'stages: 2' },
    );
    expect(outline(await reviewRepository(folder))).toEqual(['pass', 'kept']);
  });
});

describe('the verdict is unknown, and nothing is new or fine', () => {
  test('when the base cannot be planned', async () => {
    const review = await reviewRepository(
      makeRepository({ ...APP_WITH_CYCLE, 'elm.json': '{' }, APP_WITH_CYCLE),
    );
    expect(outline(review)).toEqual(['unknown', 'unknown']);
    expect(review.projects[0].reason).toContain('elm.json:1');
    expect(review).toMatchObject({ newCycles: 0, failures: [{ gate: 'base' }] });
  });

  test.each([
    ['there is no such ref', () => makeRepository(APP_WITH_CYCLE), 'nonesuch', 'knows no commit'],
    ['the ref looks like an option', () => makeRepository(APP_WITH_CYCLE), '--all', 'knows no commit'],
    ['there is no repository', () => makeFolder(APP_WITH_CYCLE), 'main', 'not in a git repository'],
  ])('when %s', async (_, make, base, reason) => {
    const folder = make();
    expect(await reviewRepository(folder, { base })).toMatchObject({
      verdict: 'unknown',
      comparison: { reason: expect.stringContaining(reason) },
      failures: [{ gate: 'base' }],
    });
    expect(await reviewRepository(folder, { base, failOn: [] })).toMatchObject({
      verdict: 'unknown',
      failures: [],
    });
  });
});
