// `buildplan workflow` prints or saves a GitHub workflow that builds in stages.
import { InputError } from '../../common/errors.js';
import { describeWorkflow } from '../../pipeline/workflow.js';
import { saveWorkflow, WORKFLOW_PATH } from '../../workflow/save.js';
import { PLACEHOLDER_ACTION } from '../../workflow/spec.js';
import { renderWorkflow } from '../../workflow/workflow.js';
import type { Command, Invocation } from '../command.js';
import { TASK_FLAG } from '../flags.js';
import { openContextFromFlags } from '../open.js';
import { STAGE_FLAGS } from '../schedule-flags.js';

export const command: Command = {
  flags: {
    uses: { takes: 'ACTION', about: 'Where the workflow finds the action: OWNER/REPO@REF or ./FOLDER' },
    write: { about: `Save the workflow as ${WORKFLOW_PATH}` },
    force: { about: 'With --write, replace a file that differs' },
    task: TASK_FLAG,
    select: { takes: 'WHICH', about: 'all or affected. Default: affected' },
    ...STAGE_FLAGS,
    stages: {
      takes: 'K',
      about: 'How many stage jobs to write. Default: the fewest that build at about full speed',
    },
    action: { takes: 'ACTION', about: 'Another name for --uses' },
  },
  async run(invocation) {
    const { flags, host } = invocation;
    const shouldWrite = flags.getValues('write').length > 0;
    const mayOverwrite = flags.getValues('force').length > 0;
    if (mayOverwrite && !shouldWrite) throw new InputError('--force has a meaning only with --write.');
    const action = readAction(invocation);
    const planning = await openContextFromFlags(invocation);
    const workflow = renderWorkflow(await describeWorkflow(planning, action));
    const text = `${workflow}\n`;
    const hasChanged = shouldWrite && saveWorkflow(planning.snapshot.root, text, { mayOverwrite });

    if (invocation.json) invocation.printJson({ version: 1, workflow: text });
    else if (!shouldWrite) invocation.print(workflow);
    else if (!hasChanged) invocation.print(`${WORKFLOW_PATH} is up to date.`);
    else invocation.print(`Wrote ${WORKFLOW_PATH}. In branch protection, require the job "build-complete".`);
    if (action === PLACEHOLDER_ACTION) {
      host.warn(
        `"${PLACEHOLDER_ACTION}" is a placeholder, and the workflow cannot run until you replace it. ` +
          'Name the action with --uses OWNER/REPO@REF.',
      );
    }
    return 0;
  },
};

function readAction({ flags }: Invocation): string {
  for (const flag of ['uses', 'action']) {
    const action = flags.getValues(flag).at(-1);
    if (action === undefined) continue;
    if (/^(?:\.\/\S*|[\w.-]+\/[\w./-]+@\S+)$/.test(action)) return action;
    throw new InputError(`--${flag} takes OWNER/REPOSITORY@REF or ./FOLDER, not "${action}".`);
  }
  return PLACEHOLDER_ACTION;
}
