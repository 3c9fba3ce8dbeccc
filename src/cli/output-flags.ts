import { InputError } from '../common/errors.js';
import { parseChoice } from '../config/settings.js';
import type { Flag, Invocation } from './command.js';
import { COMMON_FLAGS } from './flags.js';

/** Declares a command's `--format` flag. The first format is the default. */
export function formatFlag(formats: readonly string[]): Flag {
  return { takes: 'NAME', about: `One of ${formats.join(', ')}. Default: ${formats[0]}` };
}

/** `--json` is short for `--format json`. */
export function chooseFormat<Format extends string>(
  { flags, json }: Invocation,
  formats: readonly [Format, ...Format[]],
): Format {
  const asked = flags.getValues('format').at(-1) ?? (json ? 'json' : formats[0]);
  const format = parseChoice(asked, formats, '--format');
  if (json && format !== 'json') throw new InputError(`Give --json or --format ${format}, not both.`);
  return format;
}

/** Repeats the flags of this invocation in a form that works from the repository's root on another machine. */
export function listPortableFlags(
  { flags }: Invocation,
  own: Readonly<Record<string, Flag>>,
  scope: string,
): string[] {
  const passed = Object.entries({ ...own, ...COMMON_FLAGS })
    .filter(([name]) => name !== 'path')
    .flatMap(([name, { takes }]) =>
      flags.getValues(name).flatMap((value) => [`--${name}`, ...(takes ? [value] : [])]),
    );
  return [...(scope === '' ? [] : ['--path', scope]), ...passed];
}
