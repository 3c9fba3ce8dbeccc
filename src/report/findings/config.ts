import type { RelaxedRule } from '../../analysis/gates/gates.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import type { Place } from '../../common/errors.js';
import { type Diagnostic, type Finding, listBlock, projectName } from './finding.js';
import { listed, listNames, name, type Phrase, place, plainText, quote, say } from './phrase.js';

const MAX_LOOSENINGS = 12;
const MAX_VALUES = 5;

export function looseningFindings(loosenings: readonly RelaxedRule[]): Finding[] {
  if (loosenings.length === 0) return [];
  const describe = (loosening: RelaxedRule): Phrase => {
    const at = placeOf(loosening);
    return at ? say`${place(at)}: ${describeRelaxedRule(loosening)}` : describeRelaxedRule(loosening);
  };
  return [
    {
      topic: 'config',
      fails: false,
      title: say`Looser rules, which this result already follows`,
      blocks: [listBlock(loosenings, MAX_LOOSENINGS, describe)],
      remarks: loosenings.map((loosening) => ({
        rule: 'loosened-config',
        level: 'warning',
        title: 'The check is loosened',
        message: describeRelaxedRule(loosening),
        place: placeOf(loosening),
        subject: [plainText(describeRelaxedRule(loosening))],
      })),
    },
  ];
}

export function diagnoseStaleWaiver(waiver: Waiver): Diagnostic {
  return {
    rule: 'stale-waiver',
    level: 'notice',
    title: 'Stale waiver',
    message: say`The waiver for ${allowance(waiver)} allows nothing any more. Delete it.`,
    place: waiver.place,
    subject: [JSON.stringify(waiver.allows)],
  };
}

export function describeRelaxedRule(loosening: RelaxedRule): Phrase {
  if ('waiver' in loosening) {
    const { waiver } = loosening;
    return say`A new or wider waiver allows ${allowance(waiver)}. Reason: ${quote(waiver.reason)}`;
  }
  const { key, change, values, projects } = loosening;
  const where = projects ? say` for ${listed(projects.map(projectName), MAX_VALUES)}` : [];
  return say`${name(key)} ${change}${values.length > 0 ? ' ' : ''}${listNames(values, MAX_VALUES)}${where}.`;
}

function allowance({ allows }: Waiver): Phrase {
  if ('cycle' in allows) return say`cycles within ${listNames(allows.cycle, MAX_VALUES)}`;
  return say`edges from ${listNames(allows.from, MAX_VALUES)} to ${listNames(allows.to, MAX_VALUES)}`;
}

function placeOf(loosening: RelaxedRule): Place | undefined {
  return 'waiver' in loosening ? loosening.waiver.place : loosening.place;
}
