import { count } from '../../common/wording.js';
import type { Problem } from '../../model/graph.js';
import { type Diagnostic, type Finding, failsOn, listBlock, type Subject } from './finding.js';
import { type Phrase, place, quote, say } from './phrase.js';

const MAX_PROBLEMS = 10;

/** New errors, and the old ones too when they fail the check. */
export function problemFindings(subject: Subject): Finding[] {
  const { plan, where, newProblems } = subject;
  const fails = failsOn(subject, 'problem');
  const errors = [...new Set([...newProblems, ...(fails ? plan.problems : [])])].filter(isError);
  if (errors.length === 0) return [];
  const areAllNew = errors.length === newProblems.filter(isError).length;
  return [
    {
      topic: 'problem',
      fails,
      title: say`${count(errors.length, areAllNew ? 'new error' : 'error')}${where}`,
      blocks: [listBlock(errors, MAX_PROBLEMS, problemPhrase)],
      remarks: errors.map((problem) => problemRemark(problem, fails ? 'error' : 'warning')),
    },
  ];
}

export function problemPhrase({ path, line, message }: Problem): Phrase {
  return path ? say`${place({ path, line })}: ${quote(message)}` : [quote(message)];
}

export function problemRemark(
  { code, message, path, line }: Problem,
  level: Diagnostic['level'],
): Diagnostic {
  return {
    rule: 'problem',
    level,
    title: code,
    message: [quote(message)],
    place: path ? { path, line } : undefined,
    subject: [code, path ?? '', message],
  };
}

export function isError(problem: Problem): boolean {
  return problem.severity === 'error';
}
