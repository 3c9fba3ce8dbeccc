// SARIF 2.1.0, with every property that GitHub's code scanning requires.
import { createHash } from 'node:crypto';
import type { Review } from '../../analysis/gates/review.js';
import type { Place } from '../../common/errors.js';
import { childPath, leavesRoot } from '../../common/paths.js';
import { encodePath } from '../../common/uri.js';
import { VERSION } from '../../common/version.js';
import { count } from '../../common/wording.js';
import { collectDiagnostics, collectFindings } from '../findings/all.js';
import type { Diagnostic, Rule } from '../findings/finding.js';
import { name, type Phrase, say, toPlainText } from '../findings/phrase.js';

const RULES: Readonly<Record<Rule, readonly [summary: string, meaning: string, help: string]>> = {
  'new-cycle': [
    'New or grown dependency cycle',
    'The change puts units on a cycle that were not on one together in the base.',
    'Remove the edges that the result names, or allow them under "waivers" in buildplan.yml.',
  ],
  'any-cycle': [
    'Dependency cycle',
    'These units depend on each other, so no order can build them one by one.',
    'Remove the edges that the result names, or allow them under "waivers" in buildplan.yml.',
  ],
  'depth-increase': [
    'Deeper build',
    'An added edge lengthens the longest chain of dependencies.',
    'Depend on a unit at a lower level, or move what is needed into one.',
  ],
  'max-depth': [
    'Build deeper than its limit',
    'The longest chain of dependencies has more levels than "max-depth" allows.',
    'Shorten every chain that is too long, or raise "max-depth".',
  ],
  problem: [
    'Problem found while planning',
    'A source file or manifest could not be read or resolved, so the plan may lack edges.',
    'Correct the file as the result says.',
  ],
  'loosened-config': [
    'Loosened check',
    'The change edits buildplan.yml so that the check sees less or allows more.',
    'Review the edit as you would a change to the workflow.',
  ],
  'stale-waiver': [
    'Stale waiver',
    'A waiver matches nothing that a gate would object to.',
    'Delete it from buildplan.yml.',
  ],
  'new-crash': [
    'New crash while modules load',
    'When the program starts, an import cycle makes this line read a name that is not yet initialised.',
    'Break the cycle, or read the name later.',
  ],
  'new-fragile': [
    'New fragile read while modules load',
    'If another file were loaded first, this line would read a name that is not yet initialised.',
    'Break the cycle, or read the name later.',
  ],
};
const LEVELS = { error: 'error', warning: 'warning', notice: 'note' } as const;

// Code scanning keeps 5,000 results of a run, and refuses a file that is too large.
const MAX_RESULTS = 5000;

export function buildSarif(review: Review): object {
  const diagnostics = collectDiagnostics(review);
  const rules = Object.entries(RULES).map(([id, [summary, meaning, help]]) => ({
    id,
    shortDescription: { text: summary },
    fullDescription: { text: meaning },
    help: { text: help },
  }));
  const invocation = {
    executionSuccessful: review.verdict !== 'unknown' && review.comparison.kind !== 'unknown',
    toolExecutionNotifications: buildNotifications(review, diagnostics.length - MAX_RESULTS),
  };
  const fallback = chooseFallbackPlace(review);
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'buildplan', semanticVersion: VERSION, rules } },
        invocations: [invocation],
        results: diagnostics.slice(0, MAX_RESULTS).map((diagnostic) => buildResult(diagnostic, fallback)),
      },
    ],
  };
}

function buildResult(
  { rule, level, title, message, place, identity, related = [] }: Diagnostic,
  fallback: Place,
): object {
  const hash = createHash('sha256').update(JSON.stringify([rule, ...identity]));
  return {
    ruleId: rule,
    ruleIndex: Object.keys(RULES).indexOf(rule),
    level: LEVELS[level],
    message: toMessage(say`${title}: ${message}`),
    locations: [toLocation(place && !leavesRoot(place.path) ? place : fallback)],
    relatedLocations: related.map((edge, index) => ({
      id: index + 1,
      ...toLocation(edge),
      message: toMessage(say`${name(edge.from)} → ${name(edge.to)}`),
    })),
    partialFingerprints: { 'buildplan/v1': hash.digest('hex') },
  };
}

/** A whole line: from its first column to the first of the next. */
function toLocation({ path, line = 1 }: Place): object {
  const region = { startLine: line, startColumn: 1, endLine: line + 1, endColumn: 1 };
  return { physicalLocation: { artifactLocation: { uri: encodePath(path) }, region } };
}

/** Code scanning shows no result without a file. */
function chooseFallbackPlace({ projects, scope }: Review): Place {
  const [unit] = projects.find(({ plan }) => plan.units.size > 0)?.plan.units.values() ?? [];
  return { path: unit?.path ?? childPath(scope, 'buildplan.yml') };
}

function buildNotifications(review: Review, leftOut: number): object[] {
  const gaps = collectFindings(review)
    .filter(({ topic }) => topic === 'base' || topic === 'imports')
    .map(({ topic, title, blocks }) => ({
      level: topic === 'base' ? 'error' : 'warning',
      message: toMessage(
        say`${title}.${blocks.flatMap((block) => ('text' in block ? [' ', ...block.text] : []))}`,
      ),
    }));
  return [
    ...gaps,
    ...(leftOut > 0
      ? [{ level: 'warning', message: { text: `Left out: ${count(leftOut, 'more result')}.` } }]
      : []),
  ];
}

/** In a SARIF message, brackets make a link and braces a placeholder. */
function toMessage(phrase: Phrase): { text: string } {
  return {
    text: toPlainText(phrase)
      .replace(/[\\[\]]/g, '\\$&')
      .replace(/[{}]/g, '$&$&'),
  };
}
