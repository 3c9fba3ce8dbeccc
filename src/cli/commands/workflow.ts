import { InputError } from '../../common/errors.js';
import { describeWorkflow } from '../../pipeline/workflow.js';
import { renderWorkflow } from '../../workflow/workflow.js';
import type { Command } from '../command.js';
import { openContextFromFlags } from '../open.js';
import { STAGE_FLAGS } from '../schedule-flags.js';

const DEFAULT_ACTION = 'OWNER/buildplan@v1';

export const command: Command = {
  flags: {
    select: { takes: 'WHICH', about: 'all or affected. Default: affected' },
    ...STAGE_FLAGS,
    action: { takes: 'USES', about: `Where the workflow finds the action. Default: ${DEFAULT_ACTION}` },
  },
  async run(invocation) {
    const action = invocation.flags.valuesOf('action').at(-1) ?? DEFAULT_ACTION;
    if (!/^(?:\.\/\S*|[\w.-]+\/[\w./-]+@\S+)$/.test(action)) {
      throw new InputError(`--action takes OWNER/REPOSITORY@REF or ./FOLDER, not "${action}".`);
    }
    const workflow = renderWorkflow(await describeWorkflow(await openContextFromFlags(invocation), action));
    if (invocation.json) invocation.printJson({ version: 1, workflow: `${workflow}\n` });
    else invocation.print(workflow);
    return 0;
  },
};
