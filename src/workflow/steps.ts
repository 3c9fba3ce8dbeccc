// The steps of a generated workflow's stage jobs, as lines of YAML.
import { groupBy } from '../common/collections.js';
import type { Recipe, ToolStep } from '../model/recipe.js';
import { PLAN_FILE_NAME } from '../report/json/plan-file.js';
import { expression, type Inputs, indent, inputLines, scalar, script, shellWord } from './syntax.js';

export interface ProjectRecipe extends Recipe {
  readonly ecosystem: string;
  /** Its folder; `.` for the root. */
  readonly project: string;
}

export const PLAN_ARTIFACT = 'buildplan-plan';
export const CHECKOUT = ['- uses: actions/checkout@v7', '  with:', '    persist-credentials: false'];

const DOWNLOAD = 'actions/download-artifact@v8';
const TEMP = expression('runner.temp');
const JOB_ID = expression('matrix.id');
const PLAN_PATH = `${TEMP}/buildplan/${PLAN_FILE_NAME}`;
const JOB_ENV = ['  env:', `    JOB: ${JOB_ID}`];
const PLAN_ENV = [...JOB_ENV, `    PLAN: ${PLAN_PATH}`];
const PLACEHOLDER = [
  '# EDIT: replace the next line with the command that builds "$UNIT", which is at "$UNIT_PATH".',
  'printf \'::warning::The workflow has no command that builds %q.\\n\' "$UNIT"',
].join('\n');

/** The build engine orders the tasks, and brings earlier stages' outputs from its cache. */
export function taskSteps(recipes: readonly ProjectRecipe[], action: string, inputs: Inputs): string[] {
  // A task may use the tools of any project, so all are installed.
  const installs = recipes.flatMap(({ install, project }) =>
    install === undefined
      ? []
      : ['- name: Install', `  working-directory: ${scalar(project)}`, ...script(install.split('\n'))],
  );
  return [
    ...setUpSteps(recipes),
    ...installs,
    '- name: Build',
    `  uses: ${scalar(action)}`,
    '  with:',
    '    command: run',
    `    job: ${expression('toJSON(matrix)')}`,
    `    plan-file: ${PLAN_PATH}`,
    ...indent(inputLines(inputs), 2),
  ];
}

/** Builds each unit by its recipe. Jobs share no disk, so what one writes goes to later stages as an artifact. */
export function commandSteps(recipes: readonly ProjectRecipe[], stages: number): string[] {
  const install = forEachRow(
    '.jobs[$job].units | unique_by(.project, .ecosystem)[]',
    { PROJECT: '.project', ECOSYSTEM: '.ecosystem' },
    commandFor(recipes, (recipe) => recipe.install ?? 'true'),
  );
  const build = forEachRow(
    unitsToBuild(recipes),
    { PROJECT: '.project', ECOSYSTEM: '.ecosystem', UNIT: '.name', UNIT_PATH: '.path' },
    [
      'export UNIT UNIT_PATH="$GITHUB_WORKSPACE/$UNIT_PATH"',
      ...commandFor(recipes, (recipe) => recipe.build ?? PLACEHOLDER),
    ],
  );
  const isChained = stages > 1;
  return [
    ...setUpSteps(recipes),
    ...(recipes.some((recipe) => recipe.install) ? ['- name: Install', ...PLAN_ENV, ...script(install)] : []),
    ...(isChained ? takeOutputs() : []),
    '- name: Build',
    ...PLAN_ENV,
    ...script([...(isChained ? ['touch "$RUNNER_TEMP/started"'] : []), ...build]),
    ...(isChained ? handOnOutputs() : []),
  ];
}

/** All artifacts last equally long, so that a late re-run fails for want of the plan and not halfway. */
export function uploadStep(name: string, path: string): string[] {
  const inputs = [
    `name: ${name}`,
    `path: ${path}`,
    'if-no-files-found: error',
    'overwrite: true',
    'retention-days: 7',
  ];
  return ['- uses: actions/upload-artifact@v7', '  with:', ...indent(inputs, 2)];
}

/** The checkout, the plan file and the tools. */
function setUpSteps(recipes: readonly ProjectRecipe[]): string[] {
  const tools = new Map(
    recipes.flatMap((recipe) => recipe.tools).map((step) => [JSON.stringify(step), step]),
  );
  return [
    ...CHECKOUT,
    `- uses: ${DOWNLOAD}`,
    ...indent(['with:', `  name: ${PLAN_ARTIFACT}`, `  path: ${TEMP}/buildplan`]),
    ...[...tools.values()].flatMap(toolStep),
  ];
}

/** A jq filter: the unaffected dependencies that the commands do not bring along, then the job's own units. */
function unitsToBuild(recipes: readonly ProjectRecipe[]): string {
  const own = '.jobs[$job].units[]';
  const needy = recipes.filter((recipe) => !recipe.bringsDependencies);
  if (needy.length === 0) return own;
  const unaffected = '.unaffected[.jobs[$job].unaffected[]]';
  if (needy.length === recipes.length) return `${unaffected}, ${own}`;
  const ecosystems = [...new Set(needy.map(({ ecosystem }) => JSON.stringify(ecosystem)))];
  return `(${unaffected} | select(.ecosystem | IN(${ecosystems.join(', ')}))), ${own}`;
}

function takeOutputs(): string[] {
  const unlessFirst = `  if: ${expression("!startsWith(matrix.id, 'stage-1-')")}`;
  return [
    `- uses: ${DOWNLOAD}`,
    unlessFirst,
    ...indent(['with:', '  pattern: built-*', '  merge-multiple: true', `  path: ${TEMP}/built`]),
    '- name: Unpack what earlier stages built',
    unlessFirst,
    ...script(['for archive in "$RUNNER_TEMP"/built/*.tar; do tar -xmf "$archive"; done']),
  ];
}

function handOnOutputs(): string[] {
  return [
    '- name: Pack what this job built',
    ...JOB_ENV,
    // By the time of the last change, which unlike that of modification cannot be set back.
    ...script([
      'find . \\( -name .git -o -name node_modules \\) -prune -o ! -type d -cnewer "$RUNNER_TEMP/started" -print0 |',
      '  tar -cf "$RUNNER_TEMP/$JOB.tar" --null -T -',
    ]),
    ...uploadStep(`built-${JOB_ID}`, `${TEMP}/${JOB_ID}.tar`),
  ];
}

function toolStep(step: ToolStep): string[] {
  if ('run' in step) return [`- run: ${scalar(step.run)}`];
  const inputs = Object.entries(step.with ?? {}).map(([name, value]) => `    ${name}: ${scalar(value)}`);
  return [`- uses: ${scalar(step.uses)}`, ...(inputs.length > 0 ? ['  with:', ...inputs] : [])];
}

/** Names go from the plan file into variables, ended by NUL, so they stay data whatever they hold. */
function forEachRow(rows: string, variables: Record<string, string>, body: readonly string[]): string[] {
  const reads = Object.keys(variables).map((name) => `next ${name}`);
  return [
    'next() { IFS= read -r -d \'\' "$1"; }',
    `jq -j --arg job "$JOB" '${rows} | (${Object.values(variables).join(', ')}) + "\\u0000"' "$PLAN" |`,
    `while ${reads.join(' && ')}; do (`,
    ...indent(['cd "./$PROJECT"', ...body]),
    ') < /dev/null; done',
  ];
}

/** A choice by project. One that the workflow does not know fails, as another's command might pass without building it. */
function commandFor(recipes: readonly ProjectRecipe[], commandOf: (recipe: Recipe) => string): string[] {
  const commands = [...groupBy(recipes, commandOf)];
  // Where an ecosystem has one command, that also serves a project that is added later.
  const patternOf = ({ ecosystem, project }: ProjectRecipe): string =>
    commands.filter(([, users]) => users.some((user) => user.ecosystem === ecosystem)).length === 1
      ? `${shellWord(`${ecosystem} `)}*`
      : shellWord(`${ecosystem} ${project}`);
  const arms = commands.flatMap(([command, users]) => [
    `${[...new Set(users.map(patternOf))].join(' | ')})`,
    ...indent([...command.split('\n'), ';;']),
  ]);
  const unknown =
    '*) echo "This workflow does not know a project. Print it again: buildplan workflow"; exit 1 ;;';
  return ['case "$ECOSYSTEM $PROJECT" in', ...indent([...arms, unknown]), 'esac'];
}
