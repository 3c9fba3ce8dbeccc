import { withStoredState } from '../../pipeline/plans-with-stored-state.js';
import { planAllProjects } from '../../projects/projects.js';
import { toPlanJson } from '../../report/json/plan-json.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';

export const command: Command = {
  async run(invocation) {
    const planning = await openContextFromFlags(invocation);
    const projects = await withStoredState(planning, await planAllProjects(planning));
    const plans = projects.map(({ plan }) => plan);
    if (invocation.json) invocation.printJson(toPlanJson(planning.snapshot.root, plans));
    else
      invocation.print((await import('../../report/terminal/plan.js')).formatPlans(plans, invocation.colour));
    return 0;
  },
};
