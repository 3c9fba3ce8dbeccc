import { count } from '../../common/wording.js';
import { openTasks } from '../../pipeline/open-tasks.js';
import type { PruneJson } from '../../report/json/run-json.js';
import { prune } from '../../tasks/engine/prune.js';
import type { Command } from '../command.js';
import { TASK_FLAG } from '../flags.js';
import { openContextFromFlags } from '../open.js';

export const command: Command = {
  operands: '[NAME...]',
  flags: { task: TASK_FLAG, 'dry-run': { about: 'Show how much would be deleted, and delete nothing' } },
  async run(invocation) {
    const { operands, flags, host } = invocation;
    const isDryRun = flags.getValues('dry-run').length > 0;
    const taskSet = await openTasks(await openContextFromFlags(invocation));
    const targets = operands.length > 0 ? operands : taskSet.defaultTargets;
    const pruned = await prune(
      { ...taskSet.buildOptions(), targets, events: { warn: host.warn } },
      { isDryRun },
    );
    const amount = `${count(pruned.entries, 'entry', 'entries')} of the store (${count(pruned.bytes, 'byte')})`;
    if (invocation.json) invocation.printJson({ version: 1, ...pruned } satisfies PruneJson);
    else invocation.print(`${isDryRun ? 'Would delete' : 'Deleted'} ${amount}.`);
    return 0;
  },
};
