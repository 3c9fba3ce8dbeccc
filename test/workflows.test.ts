import { expect, test } from 'vitest';
import { findWorkflowErrors } from './support/workflows/errors.js';
import { completeWorkflow, findYamlBlocks, listWorkflows } from './support/workflows/examples.js';

test('every workflow in the README, the docs and .github is valid', async () => {
  const workflows = listWorkflows();
  for (const { place, text } of workflows) expect(await findWorkflowErrors(text), place).toEqual([]);
  expect(workflows.map(({ place }) => place).join()).toContain('matrix.md');
});

const expression = (text: string) => `\${{ ${text} }}`;

test.each([
  ['- uses: a/b@v1\n  witth: {}', 'witth'],
  [`- run: echo ${expression('matrix.name')}`, 'inside "run"'],
  ['- uses: OWNER/buildplan@v1\n  with: { stage: 2 }', 'no input "stage"'],
  ['- { id: plan, uses: ./ }\n- { run: a, if: steps.plan.outputs.work }', 'no output "work"'],
  ['- { run: a, if: steps.plan.outputs.matrix }', 'no step "plan"'],
  ['a: { runs-on: x, if: needs.plan.result, steps: [run: a] }', '"plan" is not in "needs"'],
  ['jobs:\n  a: { runs-on: x, needs: a, steps: [run: a] }', 'no dependencies'],
])('the check finds the error in %j', async (example, error) => {
  const [{ text }] = findYamlBlocks(`Text\n\n\`\`\`yaml\n${example}\n\`\`\`\n`);
  expect((await findWorkflowErrors(completeWorkflow(text) as string)).join()).toContain(error);
});
