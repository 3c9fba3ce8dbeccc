import { expect, test } from 'vitest';
import {
  checkOptions,
  formatOptions,
  mergeOptions,
  parseOptions,
  selectOptions,
} from '../../src/config/options.js';
import { ECOSYSTEMS } from '../../src/ecosystems/list.js';
import { makeFolder } from '../support/folder.js';
import { open } from '../support/pipeline.js';

const parse = (...texts: string[]) => parseOptions(texts, '--option');
const findEcosystem = (name: string) => ECOSYSTEMS.find((ecosystem) => ecosystem.name === name);

test('a short name reaches only its own ecosystem, even when another has the same key', () => {
  const other = { name: 'other', options: { arch: { about: '', default: 'amd64' } } };
  const merged = mergeOptions(parse('arch=arm'));
  expect(selectOptions(findEcosystem('termux'), merged).options.arch).toBe('arm');
  expect(selectOptions(other, merged).options.arch).toBe('amd64');
});

test.each([
  ['options: { dart.platform: web }', ['platform=wasm']],
  ['options: { platform: web }', ['dart.platform=wasm']],
  ['options: { dart: { platform: wasm } }', []],
  ['', ['platform=vm', 'dart.platform=web', 'platform=wasm']],
])('the last value wins, however it is spelt: %j and %j', async (config, flags) => {
  const { settings } = await open(makeFolder({ 'buildplan.yml': config }), { options: parse(...flags) });
  expect(settings.options).toEqual({ 'dart.platform': 'wasm' });
});

test('the values of a repeatable option add up, those of the config file first', async () => {
  const flags = ['js.alias=~=lib', 'js.alias=#=app'];
  expect(formatOptions(parse(...flags))).toEqual(flags);
  const folder = makeFolder({ 'buildplan.yml': 'options: { js.alias: ["@=src"] }' });
  const { settings } = await open(folder, { options: parse(...flags) });
  expect(selectOptions(findEcosystem('js'), settings.options).repeatedOptions.alias).toEqual([
    '@=src',
    '~=lib',
    '#=app',
  ]);
});

test('an option without a short name asks for its ecosystem', () => {
  expect(() => checkOptions(parse('alias=@=src'))).toThrow('Write "js.alias"');
});
