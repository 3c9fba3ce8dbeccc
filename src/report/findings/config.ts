import type { Loosening } from '../../analysis/gates/gates.js';
import type { Waiver } from '../../analysis/gates/waivers.js';
import type { Place } from '../../common/errors.js';
import { type Finding, listBlock, projectName, type Remark } from './finding.js';
import { listed, name, type Phrase, place, plainText, quote, say, someNames } from './phrase.js';

const MAX_LOOSENINGS = 12;
const MAX_VALUES = 5;

export function looseningFindings(loosenings: readonly Loosening[]): Finding[] {
  if (loosenings.length === 0) return [];
  const describe = (loosening: Loosening): Phrase => {
    const at = placeOf(loosening);
    return at ? say`${place(at)}: ${looseningPhrase(loosening)}` : looseningPhrase(loosening);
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
        message: looseningPhrase(loosening),
        place: placeOf(loosening),
        subject: [plainText(looseningPhrase(loosening))],
      })),
    },
  ];
}

export function staleRemark(waiver: Waiver): Remark {
  return {
    rule: 'stale-waiver',
    level: 'notice',
    title: 'Stale waiver',
    message: say`The waiver for ${allowance(waiver)} allows nothing any more. Delete it.`,
    place: waiver.place,
    subject: [JSON.stringify(waiver.allows)],
  };
}

export function looseningPhrase(loosening: Loosening): Phrase {
  if ('waiver' in loosening) {
    const { waiver } = loosening;
    return say`A new or wider waiver allows ${allowance(waiver)}. Reason: ${quote(waiver.reason)}`;
  }
  const { key, change, values, projects } = loosening;
  const where = projects ? say` for ${listed(projects.map(projectName), MAX_VALUES)}` : [];
  return say`${name(key)} ${change}${values.length > 0 ? ' ' : ''}${someNames(values, MAX_VALUES)}${where}.`;
}

function allowance({ allows }: Waiver): Phrase {
  if ('cycle' in allows) return say`cycles within ${someNames(allows.cycle, MAX_VALUES)}`;
  return say`edges from ${someNames(allows.from, MAX_VALUES)} to ${someNames(allows.to, MAX_VALUES)}`;
}

function placeOf(loosening: Loosening): Place | undefined {
  return 'waiver' in loosening ? loosening.waiver.place : loosening.place;
}
