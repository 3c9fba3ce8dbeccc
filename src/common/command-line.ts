import { escapeLogLine } from './wording.js';

/** Formats `buildplan` with these arguments as one line that is safe to paste into a POSIX shell. */
export function formatCommandLine(args: readonly string[]): string {
  const quoted = args.map((arg) => (/^[\w./:=,@+-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`));
  return escapeLogLine(['buildplan', ...quoted].join(' '));
}
