import { listOptions } from '../config/options.js';
import type { Command } from './command.js';
import { COMMON_FLAGS } from './flags.js';
import { COMMANDS } from './list.js';

export function generalHelp(): string {
  return [
    'buildplan: what to build, in what order, and what a change did to the graph.',
    'Usage: buildplan COMMAND [FLAGS]',
    table(
      'Commands',
      Object.entries(COMMANDS).map(([name, { about }]) => [name, about]),
    ),
    flagTable('Flags of every command', COMMON_FLAGS),
    table('Options', optionRows()),
    '"buildplan COMMAND --help" lists a command\'s own flags. buildplan.yml can hold the same settings.\n' +
      'Exit code 0: fine. 1: a gate or a task failed. 2: bad usage, or input that cannot be planned.',
  ].join('\n\n');
}

export function commandHelp(name: string, command: Command): string {
  return [
    `Usage: buildplan ${name} ${command.operands ? `${command.operands} ` : ''}[FLAGS]`,
    `${COMMANDS[name]?.about}.`,
    flagTable('Flags', { ...command.flags, ...COMMON_FLAGS }),
  ].join('\n\n');
}

function optionRows(): [string, string][] {
  return [...listOptions()].map(([name, spec]) => {
    const sentences = [spec.about];
    if (spec.isRepeatable) sentences.push('May be repeated');
    if (spec.default) sentences.push(`Default: ${spec.default}`);
    return [`${name}=${spec.values?.join('|') ?? spec.placeholder ?? 'TEXT'}`, sentences.join('. ')];
  });
}

function flagTable(title: string, flags: NonNullable<Command['flags']>): string {
  return table(
    title,
    Object.entries(flags).map(([name, { takes, about }]) => [`--${name} ${takes ?? ''}`, about]),
  );
}

function table(title: string, rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return [`${title}:`, ...rows.map(([term, about]) => `  ${term.padEnd(width)}  ${about}`)].join('\n');
}
