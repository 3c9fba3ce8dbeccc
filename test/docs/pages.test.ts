import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { COMMON_FLAGS, parseFlags } from '../../src/cli/flags.js';
import { COMMANDS } from '../../src/cli/list.js';
import { VERSION } from '../../src/common/version.js';
import { listOptions } from '../../src/config/options.js';
import { parseConfig } from '../../src/config/parse.js';
import { configSchema } from '../../src/config/schema.js';
import { parseSettings } from '../../src/config/settings.js';
import { GATES } from '../../src/model/gate-names.js';
import { PROJECT_ROOT } from '../support/cli.js';
import { listCodeBlocks, PAGES, readPage } from '../support/docs.js';
import { MANIFEST } from '../support/github/runner.js';

/** Returns the code spans in one column of a section's tables, sorted. */
function listNames(page: string, heading: string, column = 0) {
  const section = readPage(page)
    .split(/^#+ /m)
    .find((part) => part.startsWith(`${heading}\n`));
  const rows = section.split('\n').filter((line) => line.startsWith('|'));
  return rows.flatMap((row) => row.split('|')[column + 1].match(/(?<=`)[\w.-]+(?=`)/g) ?? []).sort();
}

async function loadOwnFlags(name: string) {
  const { command } = await COMMANDS[name].load();
  return Object.keys(command.flags ?? {});
}

test('the version is that of package.json', () => {
  expect(VERSION).toBe(JSON.parse(readPage('package.json')).version);
});

test('the tables hold every key, input, output, option and gate once, and no other', () => {
  const inputs = [
    ...listNames('docs/config.md', 'All settings', 2),
    ...listNames('docs/action.md', 'Inputs'),
  ];
  expect(inputs.sort()).toEqual(Object.keys(MANIFEST.inputs).sort());
  expect(listNames('docs/action.md', 'Outputs')).toEqual(Object.keys(MANIFEST.outputs).sort());
  expect(listNames('docs/config.md', 'All settings')).toEqual(Object.keys(configSchema.entries).sort());
  expect(listNames('docs/config.md', 'Options')).toEqual([...listOptions().keys()].sort());
  expect(listNames('docs/gates.md', 'Gates')).toEqual([...GATES].sort());
});

test('the table of settings has each flag that every command takes, or that is also a key', async () => {
  const ownFlags = (await Promise.all(Object.keys(COMMANDS).map(loadOwnFlags))).flat();
  const settingFlags = new Set([
    ...Object.keys(COMMON_FLAGS).filter((flag) => flag !== 'json' && flag !== 'help'),
    ...ownFlags.filter((flag) => flag in configSchema.entries),
  ]);
  const expected = [...settingFlags].map((flag) => `--${flag}`);
  expect(listNames('docs/config.md', 'All settings', 1)).toEqual(expected.sort());
});

test('the CLI page has every flag of every command', async () => {
  const rows = readPage('docs/cli.md').split('\n');
  for (const name of Object.keys(COMMANDS)) {
    const row = rows.find((line) => new RegExp(`^\\| \\[?\`${name}\\b`).test(line));
    expect((row.match(/(?<=--)[\w-]+/g) ?? []).sort(), name).toEqual((await loadOwnFlags(name)).sort());
  }
});

test('every command in an example is one that the CLI takes', async () => {
  const blocks = [...listCodeBlocks('sh'), ...listCodeBlocks('console')];
  const lines = blocks.flatMap((text) => text.match(/(?<=^(?:\$ )?buildplan )\w[^|>#\n]*/gm) ?? []);
  for (const line of lines) {
    const [name, ...args] = line.trim().split(/\s+/);
    const { command } = await COMMANDS[name].load();
    expect(
      () => parseSettings(parseFlags(args, { ...COMMON_FLAGS, ...command.flags }).flags),
      line,
    ).not.toThrow();
  }
  expect(lines.length).toBeGreaterThan(15);
});

test('every config in an example is valid', () => {
  const configs = listCodeBlocks('yaml').filter((text) =>
    Object.keys(parse(text) ?? {}).some((key) => key in configSchema.entries),
  );
  for (const text of configs) expect(() => parseConfig(text, 'buildplan.yml'), text).not.toThrow();
  expect(configs.length).toBeGreaterThan(5);
});

test('every link leads to a page and a heading', () => {
  const listAnchors = (path: string) =>
    [...readPage(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(
      ([link, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        const exists =
          existsSync(join(PROJECT_ROOT, target)) && (!anchor || listAnchors(target).includes(anchor));
        return exists ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

test('every file that the pages for developers name exists', () => {
  const pages = ['docs/architecture.md', 'docs/contributing.md', 'docs/releasing.md'];
  const paths = pages.flatMap((page) => readPage(page).match(/(?<=`)[\w-]+\/[\w./-]+(?=`)/g) ?? []);
  const exists = (path: string) => ['', 'src'].some((folder) => existsSync(join(PROJECT_ROOT, folder, path)));
  expect(paths.filter((path) => !exists(path))).toEqual([]);
  expect(paths.length).toBeGreaterThan(15);
});
