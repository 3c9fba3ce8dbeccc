// Declares the flags that several commands share, and parses a command line's flags.
import { parseArgs } from 'node:util';
import { addTo } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { suggest } from '../common/suggest.js';
import { ECOSYSTEM_NAMES, FAIL_ON, type SettingSource } from '../config/settings.js';
import type { Flag } from './command.js';

export const COMMON_FLAGS: Readonly<Record<string, Flag>> = {
  path: { takes: 'DIR', about: 'Work in this folder. Default: the current one' },
  json: { about: 'Print JSON' },
  ecosystem: { takes: 'NAME', about: `Any of ${ECOSYSTEM_NAMES.join(', ')}. Default: detect` },
  detect: { about: 'With --ecosystem, find the same projects as detection would' },
  entry: { takes: 'X', about: 'Plan only this file or unit and what it reaches. Repeatable' },
  exclude: { takes: 'GLOB', about: 'Leave these files or folders out. Repeatable' },
  option: { takes: 'KEY=VALUE', about: 'Set an option of an ecosystem. Repeatable' },
  offline: { about: 'Download nothing' },
  help: { about: 'Show this help' },
};

export const BASE_FLAG: Flag = {
  takes: 'REF',
  about: 'Compare the working tree with the merge base of REF and HEAD',
};

export const TASK_FLAG: Flag = {
  takes: 'LIST',
  about: 'The tasks to run in each package, such as build,test',
};

export const GATE_FLAGS: Readonly<Record<string, Flag>> = {
  'fail-on': {
    takes: 'LIST',
    about: `Any of ${FAIL_ON.join(', ')}. Default: new-cycle, and for Python also new-crash`,
  },
  'max-depth': { takes: 'N', about: 'Fail when a project has more than N levels' },
};

export function parseFlags(
  args: readonly string[],
  known: Readonly<Record<string, Flag>>,
): { operands: string[]; flags: SettingSource } {
  const options = Object.fromEntries(
    Object.entries(known).map(([name, flag]) => [name, { type: flag.takes ? 'string' : 'boolean' } as const]),
  );
  // Strict mode is off, so that the errors are ours and can suggest a spelling.
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const values = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const name = token.name === 'h' ? 'help' : token.name;
    const flag = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!flag) {
      const advice = suggest(
        token.rawName,
        Object.keys(known).map((choice) => `--${choice}`),
      );
      throw new InputError(`There is no flag ${token.rawName} here. ${advice}`);
    }
    if (flag.takes && (token.value === undefined || (!token.inlineValue && token.value.startsWith('--')))) {
      throw new InputError(`--${name} needs a value: --${name} ${flag.takes}`);
    }
    if (!flag.takes && token.value !== undefined) throw new InputError(`--${name} takes no value.`);
    addTo(values, name, token.value ?? 'true');
  }
  const toFlagName = (setting: string): string => (setting === 'options' ? 'option' : setting);
  return {
    operands: positionals,
    flags: {
      getValues: (name) => values.get(toFlagName(name)) ?? [],
      getLabel: (name) => `--${toFlagName(name)}`,
    },
  };
}
