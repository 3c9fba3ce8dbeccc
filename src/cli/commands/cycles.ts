import { reportAllCycles } from '../../pipeline/cycles.js';
import { toCyclesJson } from '../../report/json/cycles-json.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';

export const command: Command = {
  async run(invocation) {
    const planning = await openContextFromFlags(invocation);
    const reports = await reportAllCycles(planning);
    if (invocation.json) invocation.printJson(toCyclesJson(planning.snapshot.root, reports));
    else
      invocation.print(
        (await import('../../report/terminal/cycles.js')).formatCycleReports(reports, invocation.colour),
      );
    return 0;
  },
};
