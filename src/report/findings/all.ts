// Collects the findings of every topic.
import type { Review } from '../../analysis/gates/review.js';
import { groupBy } from '../../common/collections.js';
import { diagnoseStaleWaiver, reportRelaxedRules } from './config.js';
import { reportCrashes } from './crashes.js';
import { reportCycles } from './cycles.js';
import { reportDepth } from './depth.js';
import type { Diagnostic, Finding } from './finding.js';
import { reportUnresolvedImports } from './imports.js';
import { type Phrase, quote, say } from './phrase.js';
import { diagnoseProblem, isError, reportErrors } from './problems.js';
import { failsOn, listProjectResults, type ProjectResult } from './project-result.js';

/** Returns what a reviewer has to look at. Findings that fail the check come first. */
export function collectFindings(review: Review): Finding[] {
  const projects = listProjectResults(review);
  return [
    ...reportMissingBase(review, projects),
    ...reportRelaxedRules(review.relaxedRules),
    ...projects.flatMap(reportCrashes),
    ...projects.flatMap(reportCycles),
    ...projects.flatMap(reportDepth),
    ...projects.flatMap(reportErrors),
    ...projects.flatMap(reportUnresolvedImports),
  ].sort((left, right) => Number(right.fails) - Number(left.fails));
}

/** Puts the first few findings of each topic in `first`, so that many of one topic cannot hide another. */
export function splitFindings(
  findings: readonly Finding[],
  perTopic: number,
): { first: Finding[]; later: Finding[] } {
  const topics = groupBy(findings, (finding) => finding.topic);
  const leading = new Set([...topics.values()].flatMap((group) => group.slice(0, perTopic)));
  return {
    first: findings.filter((finding) => leading.has(finding)),
    later: findings.filter((finding) => !leading.has(finding)),
  };
}

/** Returns the diagnostics of the findings, and then those for stale waivers and new warnings. */
export function collectDiagnostics(review: Review): Diagnostic[] {
  const newProblems = listProjectResults(review).flatMap((project) => project.newProblems);
  return [
    ...collectFindings(review).flatMap((finding) => finding.diagnostics),
    ...review.staleWaivers.map(diagnoseStaleWaiver),
    ...newProblems
      .filter((problem) => !isError(problem))
      .map((problem) => diagnoseProblem(problem, 'notice')),
  ];
}

function reportMissingBase({ comparison, failures }: Review, projects: readonly ProjectResult[]): Finding[] {
  const report = (inProject: Phrase, reason: string, fails: boolean): Finding => ({
    topic: 'base',
    fails,
    title: say`Nothing was compared${inProject}`,
    blocks: [
      { text: [quote(reason)] },
      { text: say`Without the base, buildplan cannot tell which cycles are new or whether the depth rose.` },
    ],
    diagnostics: [],
  });
  if (comparison.kind === 'unknown') {
    const fails = failures.some(({ gate }) => gate === 'base');
    return [report([], comparison.reason, fails)];
  }
  return projects
    .filter(({ status }) => status === 'unknown')
    .map((project) => report(project.inProject, project.reason ?? '', failsOn(project, 'base')));
}
