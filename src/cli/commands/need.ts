import { resolve } from 'node:path';
import { InputError } from '../../common/errors.js';
import { escapeLogLine } from '../../common/wording.js';
import { requestFiles } from '../../tasks/shell/need-channel.js';
import type { Command } from '../command.js';

export const command: Command = {
  operands: 'FILE...',
  async run({ operands, flags, host, json, printJson }) {
    if (operands.length === 0) throw new InputError('Name the files: buildplan need FILE...');
    const folder = flags.getValues('path').at(-1) ?? '.';
    const failure = await requestFiles(
      operands.map((path) => resolve(folder, path)),
      host.env,
    );
    if (failure !== undefined) process.stderr.write(`error: ${escapeLogLine(failure)}\n`);
    if (json) printJson({ version: 1, ready: failure === undefined });
    return failure === undefined ? 0 : 1;
  },
};
