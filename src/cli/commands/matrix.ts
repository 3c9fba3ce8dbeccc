import { planAndSchedule } from '../../pipeline/schedule.js';
import { toMatrixJson } from '../../report/json/matrix-json.js';
import { formatSchedule } from '../../report/terminal/schedule.js';
import { renderLines } from '../../report/terminal/style.js';
import type { Command } from '../command.js';
import { BASE_FLAG, TASK_FLAG } from '../flags.js';
import { openContextFromFlags } from '../open.js';
import { STAGE_FLAGS } from '../schedule-flags.js';

export const command: Command = {
  flags: {
    base: BASE_FLAG,
    select: { takes: 'WHICH', about: 'all, or affected since --base. Default: all' },
    task: TASK_FLAG,
    ...STAGE_FLAGS,
  },
  async run(invocation) {
    const schedule = await planAndSchedule(await openContextFromFlags(invocation));
    if (invocation.json) invocation.printJson(toMatrixJson(schedule));
    else invocation.print(renderLines(formatSchedule(schedule), invocation.colour));
    return 0;
  },
};
