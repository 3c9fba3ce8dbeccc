// Writes the text of `buildplan --help` and `buildplan COMMAND --help`.
import { listOptions } from '../config/options.js';
import type { Command } from './command.js';
import { COMMON_FLAGS } from './flags.js';
import { COMMANDS } from './list.js';

export function formatGeneralHelp(): string {
  return [
    'buildplan: what to build, in what order, and what a change did to the graph.',
    'Usage: buildplan COMMAND [FLAGS]',
    formatTable(
      'Commands',
      Object.entries(COMMANDS).map(([name, { about }]) => [name, about]),
    ),
    formatFlagTable('Flags of every command', COMMON_FLAGS),
    formatTable('Options of the ecosystems, for --option', listOptionRows()),
    'A unit is a module or a package. A gate is a check that can fail a change, such as new-cycle.\n' +
      '"buildplan COMMAND --help" lists a command\'s own flags. buildplan.yml can hold the same settings.\n' +
      'The exit code is 0 on success, 1 when a gate or a task failed, and 2 for bad usage or input.',
  ].join('\n\n');
}

export function formatCommandHelp(name: string, command: Command): string {
  return [
    `Usage: buildplan ${name} ${command.operands ? `${command.operands} ` : ''}[FLAGS]`,
    `${COMMANDS[name]?.about}.`,
    formatFlagTable('Flags', { ...command.flags, ...COMMON_FLAGS }),
  ].join('\n\n');
}

function listOptionRows(): [string, string][] {
  return [...listOptions()].map(([name, spec]) => {
    const sentences = [spec.about];
    if (spec.isRepeatable) sentences.push('May be repeated');
    if (spec.default) sentences.push(`Default: ${spec.default}`);
    return [`${name}=${spec.values?.join('|') ?? spec.placeholder ?? 'TEXT'}`, sentences.join('. ')];
  });
}

function formatFlagTable(title: string, flags: NonNullable<Command['flags']>): string {
  return formatTable(
    title,
    Object.entries(flags).map(([name, { takes, about }]) => [`--${name} ${takes ?? ''}`, about]),
  );
}

function formatTable(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return [`${title}:`, ...rows.map(([term, about]) => `  ${term.padEnd(width)}  ${about}`)].join('\n');
}
