import { describe, expect, it } from 'vitest';
import { findRelaxedRules } from '../../src/analysis/gates/relaxed-rules.js';
import { parseConfig } from '../../src/config/parse.js';
import { describeRelaxedRule } from '../../src/report/findings/config.js';
import { toPlainText } from '../../src/report/findings/phrase.js';
import { makeTestPlan } from '../support/graphs.js';

const PROJECTS = ['web', 'api'].map((folder) => ({
  plan: makeTestPlan({}, { folder }),
  status: 'kept' as const,
}));

function findRules(before: string, now: string, overrides = {}) {
  const [base, head] = [before, now].map((text) => ({
    config: parseConfig(text, 'buildplan.yml'),
    scope: '',
  }));
  return findRelaxedRules(head, base, overrides, PROJECTS);
}

const describeRules = (before: string, now: string, overrides = {}) =>
  findRules(before, now, overrides).map((rule) => toPlainText(describeRelaxedRule(rule)));
const waivers = (...entries: string[]) => `waivers: [${entries.map((entry) => `{ ${entry}, reason: r }`)}]`;

describe('an edit of the config file', () => {
  it.each([
    ['', 'fail-on: none', 'fail-on no longer holds new-cycle.'],
    ['fail-on: any-cycle', '', 'fail-on no longer holds any-cycle.'],
    ['max-depth: 4', 'max-depth: 5', 'max-depth rises from 4 to 5.'],
    ['max-depth: 4', '', 'max-depth of 4 is lifted.'],
    ['', 'gates: [{ project: web, fail-on: none }]', 'fail-on no longer holds new-cycle for web (test).'],
    ['gates: [{ project: api, max-depth: 3 }]', '', 'max-depth of 3 is lifted for api (test).'],
    ['', 'gates: [{ project: future, fail-on: none }]', 'fail-on no longer holds new-cycle.'],
    ['exclude: a', 'exclude: [a, b]', 'exclude now leaves out b.'],
    ['exclude: [a, "!a/b"]', 'exclude: a', 'exclude now leaves out a.'],
    ['exclude: [a, "!a/b"]', 'exclude: ["!a/b", a]', 'exclude now leaves out a.'],
    ['', 'entry: a', 'entry limits the plan to a.'],
    ['ecosystem: [js, elm]', 'ecosystem: js', 'ecosystem no longer holds elm.'],
    ['', 'options: { mode: online }', 'options has a new value for termux.mode.'],
    ['', 'select: affected', 'select limits the jobs to affected.'],
    ['', 'affected: { ignore: src }', 'affected.ignore now skips builds for src.'],
    ['affected: { global: ci }', '', 'affected.global no longer holds all of ci.'],
  ])('from "%s" to "%s" is called out, and its reverse is not', (before, now, message) => {
    expect(describeRules(before, now)).toEqual([message]);
    // Any other option may hide a cycle, whichever way it is changed.
    if (!now.startsWith('options')) expect(describeRules(now, before)).toEqual([]);
  });

  it.each([
    ['', 'cycle: a'],
    ['cycle: a', 'cycle: [a, b]'],
    ['cycle: ["!a/b", a]', 'cycle: a'],
    ['from: a, to: b', 'from: a, to: [b, c]'],
    ['cycle: a, project: web', 'cycle: a'],
    ['cycle: a, ecosystem: js', 'cycle: a, ecosystem: [js, elm]'],
  ])('that widens the waiver "%s" to "%s" is called out, and its reverse is not', (narrow, wide) => {
    const before = narrow && waivers(narrow);
    const now = waivers(wide);
    expect(describeRules(before, now)).toEqual([
      expect.stringMatching(/^A new or wider waiver allows .*Reason: r$/),
    ]);
    expect(describeRules(now, before)).toEqual([]);
  });

  it('that adds a waiver is called out even when an old one allows as much', () => {
    expect(describeRules(waivers('cycle: [a, b]'), waivers('cycle: [a, b]', 'cycle: a'))).toHaveLength(1);
  });

  it.each([
    ['', 'fail-on: new-cycle\noptions: { mode: offline }\nstages: 2'],
    [waivers('cycle: a', 'cycle: b'), waivers('cycle: b', 'cycle: a').replace('reason: r', 'reason: better')],
    ['gates: [{ project: future, fail-on: none }]', '# Moved\ngates: [{ project: future, fail-on: none }]'],
  ])('from "%s" to "%s" loosens nothing', (before, now) => {
    expect(describeRules(before, now)).toEqual([]);
  });

  it('that a flag overrides is left out', () => {
    expect(describeRules('', 'fail-on: none\nentry: a', { failOn: ['new-cycle'], entries: ['b'] })).toEqual(
      [],
    );
  });

  it('is placed at the line that decides', () => {
    const now = 'fail-on: problem\ngates:\n  - project: web\n    fail-on: none';
    expect(findRules('', now).map(({ place }) => place.line)).toEqual([1, 4]);
  });
});
