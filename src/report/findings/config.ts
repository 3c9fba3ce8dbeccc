// Reports edits to the config file that loosen the check, and waivers that are no longer needed.
import type { RelaxedRule } from '../../analysis/gates/relaxed-rules.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import type { Place } from '../../common/errors.js';
import { buildList, type Diagnostic, type Finding } from './finding.js';
import { joinAsList, listNames, name, type Phrase, place, quote, say, toPlainText } from './phrase.js';
import { describeProject } from './project-result.js';

const MAX_RULES = 12;
const MAX_VALUES = 5;

export function reportRelaxedRules(rules: readonly RelaxedRule[]): Finding[] {
  if (rules.length === 0) return [];
  const describe = (rule: RelaxedRule): Phrase => {
    const location = locateRule(rule);
    return location ? say`${place(location)}: ${describeRelaxedRule(rule)}` : describeRelaxedRule(rule);
  };
  return [
    {
      topic: 'config',
      fails: false,
      title: say`This change loosens the rules, and was checked against the looser ones`,
      blocks: [buildList(rules, MAX_RULES, describe)],
      diagnostics: rules.map((rule) => ({
        rule: 'loosened-config',
        level: 'warning',
        title: 'The check is loosened',
        message: describeRelaxedRule(rule),
        place: locateRule(rule),
        identity: [toPlainText(describeRelaxedRule(rule))],
      })),
    },
  ];
}

export function diagnoseStaleWaiver(waiver: Waiver): Diagnostic {
  return {
    rule: 'stale-waiver',
    level: 'notice',
    title: 'Stale waiver',
    message: say`The waiver for ${describeAllowance(waiver)} allows nothing any more. Delete it.`,
    place: waiver.place,
    identity: [JSON.stringify(waiver.allows)],
  };
}

export function describeRelaxedRule(rule: RelaxedRule): Phrase {
  if ('waiver' in rule) {
    const { waiver } = rule;
    return say`A new or wider waiver allows ${describeAllowance(waiver)}. Reason: ${quote(waiver.reason)}`;
  }
  const { key, change, values, projects } = rule;
  const forProjects = projects ? say` for ${joinAsList(projects.map(describeProject), MAX_VALUES)}` : [];
  return say`${name(key)} ${change}${values.length > 0 ? ' ' : ''}${listNames(values, MAX_VALUES)}${forProjects}.`;
}

function describeAllowance({ allows }: Waiver): Phrase {
  if ('cycle' in allows) return say`cycles within ${listNames(allows.cycle, MAX_VALUES)}`;
  return say`edges from ${listNames(allows.from, MAX_VALUES)} to ${listNames(allows.to, MAX_VALUES)}`;
}

function locateRule(rule: RelaxedRule): Place | undefined {
  return 'waiver' in rule ? rule.waiver.place : rule.place;
}
