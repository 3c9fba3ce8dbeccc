// Finds the workflows of this repository: its own, and the examples in its documentation.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { PROJECT_ROOT } from '../cli.js';

const TOP_LEVEL = { on: 'pull_request', permissions: { contents: 'read' } };
const JOB = { 'runs-on': 'ubuntu-latest', steps: [{ run: 'echo' }] };

const readText = (path: string) => readFileSync(join(PROJECT_ROOT, path), 'utf8').replaceAll('\r\n', '\n');

function listFiles(folder: string, pattern: RegExp) {
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

/**
 * Completes an example that is a list of steps, some jobs or some top-level keys. Returns undefined for other YAML,
 * such as a config file.
 */
export function completeWorkflow(text: string) {
  const value = parse(text) ?? {};
  const isJob = (job: unknown) => ['runs-on', 'steps', 'uses'].some((key) => key in Object(job));
  const withJobs = (jobs: unknown) => stringify({ ...TOP_LEVEL, jobs });
  if (Array.isArray(value)) {
    const areSteps = value.some((step) => step?.uses ?? step?.run);
    return areSteps ? withJobs({ job: { ...JOB, steps: value } }) : undefined;
  }
  if (value.on && value.jobs) return text;
  if (value.on || value.jobs) return stringify({ ...TOP_LEVEL, jobs: { job: JOB }, ...value });
  if (value.steps || value.permissions) return withJobs({ job: { ...JOB, ...value } });
  if (Object.values(value).some(isJob)) return withJobs(value);
  // Anything else that names an action must not go unchecked.
  return /^\s*(?:- )?(?:uses|with):/m.test(text) ? text : undefined;
}

export function findYamlBlocks(markdown: string) {
  return [...markdown.matchAll(/^( *)(`{3,})ya?ml\b.*\n([\s\S]*?)^\1\2/gm)].map(({ index, 3: text }) => ({
    line: markdown.slice(0, index).split('\n').length,
    text,
  }));
}

/** Returns each workflow with its file, and for an example its line. */
export function listWorkflows() {
  const workflows = listFiles('.github/workflows', /\.ya?ml$/).map((place) => ({
    place,
    text: readText(place),
  }));
  for (const page of ['README.md', ...listFiles('docs', /\.md$/)]) {
    for (const block of findYamlBlocks(readText(page))) {
      const place = `${page}:${block.line}`;
      try {
        const text = completeWorkflow(block.text);
        if (text !== undefined) workflows.push({ place, text });
      } catch (error) {
        throw new Error(`${place} is not valid YAML.`, { cause: error });
      }
    }
  }
  return workflows;
}
