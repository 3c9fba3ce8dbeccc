import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { PROJECT_ROOT } from './support/cli.js';
import { findWorkflowErrors } from './support/workflow-errors.js';

const STEPS = { 'runs-on': 'ubuntu-latest', steps: [{ run: 'true' }] };

function filesIn(folder: string, kind: RegExp) {
  if (!existsSync(join(PROJECT_ROOT, folder))) return [];
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => kind.test(name))
    .map((name) => join(folder, name));
}

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8').replaceAll('\r\n', '\n');

/** An example may be a list of steps, some jobs or some top-level keys. Other YAML, such as a config, returns undefined. */
function asWorkflow(text: string) {
  const value = parse(text) ?? {};
  const isJob = (job: unknown) => ['runs-on', 'steps', 'uses'].some((key) => key in Object(job));
  const around = (jobs: unknown) => stringify({ on: 'push', jobs });
  if (Array.isArray(value))
    return value.some((step) => step?.uses ?? step?.run)
      ? around({ job: { ...STEPS, steps: value } })
      : undefined;
  if (value.on && value.jobs) return text;
  if (value.on || value.jobs) return stringify({ on: 'push', jobs: { job: STEPS }, ...value });
  if (value.steps || value.permissions) return around({ job: { ...STEPS, ...value } });
  if (Object.values(value).some(isJob)) return around(value);
  // Whatever else names an action must not slip by unchecked.
  return /^\s*(?:- )?(?:uses|with):/m.test(text) ? text : undefined;
}

function examplesIn(markdown: string) {
  return [...markdown.matchAll(/^( *)(`{3,})ya?ml\b.*\n([\s\S]*?)^\1\2/gm)].map(({ index, 3: text }) => ({
    line: markdown.slice(0, index).split('\n').length,
    text,
  }));
}

const sources = [
  ...filesIn('.github/workflows', /\.ya?ml$/).map((path) => ({ place: path, workflow: () => read(path) })),
  ...[
    ...filesIn('docs', /\.md$/),
    ...['README.md'].filter((path) => existsSync(join(PROJECT_ROOT, path))),
  ].flatMap((path) =>
    examplesIn(read(path)).map(({ line, text }) => ({
      place: `${path}:${line}`,
      workflow: () => asWorkflow(text),
    })),
  ),
];

test('every workflow in the README, the docs and .github is valid', async () => {
  const errors: string[] = [];
  const checked: string[] = [];
  for (const { place, workflow } of sources) {
    let text: string | undefined;
    expect(() => {
      text = workflow();
    }, place).not.toThrow();
    if (text === undefined) continue;
    checked.push(place);
    errors.push(...(await findWorkflowErrors(text)).map((error) => `${place}: ${error}`));
  }
  expect(errors).toEqual([]);
  expect(checked.join()).toContain('matrix.md');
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
  const [{ text }] = examplesIn(`Text\n\n\`\`\`yaml\n${example}\n\`\`\`\n`);
  expect((await findWorkflowErrors(asWorkflow(text) as string)).join()).toContain(error);
});
