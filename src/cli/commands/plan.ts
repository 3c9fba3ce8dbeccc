import { withStoredState } from '../../pipeline/stored.js';
import { planWorkspace } from '../../projects/projects.js';
import { planJson } from '../../report/json/plan-json.js';
import type { Command } from '../command.js';
import { workspaceOf } from '../open.js';

export const command: Command = {
  async run(invocation) {
    const workspace = await workspaceOf(invocation);
    const projects = await withStoredState(workspace, await planWorkspace(workspace));
    const plans = projects.map(({ plan }) => plan);
    if (invocation.json) invocation.printJson(planJson(workspace.snapshot.root, plans));
    else invocation.print((await import('../../report/terminal/plan.js')).planText(plans, invocation.colour));
    return 0;
  },
};
