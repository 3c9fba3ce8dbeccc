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
import { PROJECT_ROOT } from '../support/cli.js';
import { listCodeBlocks, PAGES, readPage } from '../support/docs.js';
import { MANIFEST } from '../support/github/runner.js';

/** The code spans in the first column of a section's tables. */
function namesUnder(page: string, heading: string) {
  const section = readPage(page)
    .split(/^#+ /m)
    .find((part) => part.startsWith(`${heading}\n`));
  return [...section.matchAll(/^\|([^|]*)\|/gm)]
    .flatMap(([, cell]) => cell.match(/(?<=`)[\w.-]+(?=`)/g) ?? [])
    .sort();
}

test('the version is that of package.json', () => {
  expect(VERSION).toBe(JSON.parse(readPage('package.json')).version);
});

test('the tables hold every input, output, key and option, and no other', () => {
  expect(namesUnder('docs/action.md', 'Inputs')).toEqual(Object.keys(MANIFEST.inputs).sort());
  expect(namesUnder('docs/action.md', 'Outputs')).toEqual(Object.keys(MANIFEST.outputs).sort());
  expect(namesUnder('docs/config.md', 'buildplan.yml')).toEqual(Object.keys(configSchema.entries).sort());
  expect(namesUnder('docs/config.md', 'Options')).toEqual([...listOptions().keys()].sort());
});

test('the CLI page has every flag of every command', async () => {
  const rows = readPage('docs/cli.md').split('\n');
  for (const [name, { load }] of Object.entries(COMMANDS)) {
    const row = rows.find((line) => new RegExp(`^\\| \\[?\`${name}\\b`).test(line));
    expect((row.match(/(?<=--)[\w-]+/g) ?? []).sort(), name).toEqual(
      Object.keys((await load()).command.flags ?? {}).sort(),
    );
  }
});

test('every command in an example is one that the CLI takes', async () => {
  const lines = listCodeBlocks('sh').flatMap((text) => text.match(/(?<=^buildplan )\w[^|>#\n]*/gm) ?? []);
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
  const anchorsOf = (path: string) =>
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
        const isWhole =
          existsSync(join(PROJECT_ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return isWhole ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
