import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { buildSarif } from '../../src/report/code-scanning/sarif.js';
import { CHANGES, reviewTestChange, reviewWithoutBase } from '../support/changes.js';
import { reviewGraphs } from '../support/reports/reviews.js';

const { $schema, id, ...schema } = createRequire(import.meta.url)(
  '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
);
const formats = {
  uri: URL.canParse,
  'uri-reference': /^(?:[\w./~-]|%[0-9A-F]{2})+$/,
  'date-time': true,
} as const;
const validate = new Ajv({ strict: false, unicodeRegExp: false, formats }).compile(schema);

/** The one run of the log, once the whole has passed the standard's schema. */
function readSarifRun(review) {
  const log = JSON.parse(JSON.stringify(buildSarif(review)));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

describe('SARIF', () => {
  it.each([
    ['quiet', []],
    ['new-cycle', ['error new-cycle src/Util.elm:3']],
    ['cycle-without-gate', ['warning new-cycle src/Util.elm:3']],
    ['any-cycle', ['error any-cycle src/Util.elm:3']],
    ['deeper', ['error depth-increase src/Util.elm:3']],
    ['over-the-limit', ['error max-depth src/Main.elm:3']],
    ['new-error', ['error problem src/Api.elm:4']],
    ['waiver-added', ['warning loosened-config buildplan.yml:2']],
    ['stale-waiver', ['note stale-waiver buildplan.yml:2']],
  ])('is valid for the change "%s"', async (name, expected) => {
    const { results, tool } = readSarifRun(await reviewTestChange(CHANGES[name]));
    const found = results.map(({ level, ruleId, ruleIndex, locations: [{ physicalLocation: at }] }) => {
      expect(tool.driver.rules[ruleIndex].id).toBe(ruleId);
      return `${level} ${ruleId} ${at.artifactLocation.uri}:${at.region.startLine}`;
    });
    expect(found).toEqual(expected);
  });

  it('calls a run without its base unsuccessful, so that no alert is closed', async () => {
    const [invocation] = readSarifRun(await reviewWithoutBase('It is gone.')).invocations;
    expect(invocation.executionSuccessful).toBe(false);
    expect(invocation.toolExecutionNotifications[0].message.text).toContain('It is gone.');
  });

  it('makes no link or placeholder of a name, and a URI of any path', () => {
    const name = 'é [a](1) {0}#';
    const [{ message, locations }] = readSarifRun(reviewGraphs({ [name]: [] }, { [name]: [name] })).results;
    expect(message.text).toContain('é \\[a\\](1) {{0}}#');
    expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(`${name}.x`);
  });

  it("keeps a result's fingerprint when its line moves, and only then", () => {
    const base = { a: ['b', 'c'], b: [], c: [], d: [] };
    const fingerprint = (change) =>
      readSarifRun(reviewGraphs(base, { ...base, ...change })).results[0].partialFingerprints;
    expect(fingerprint({ b: ['d', 'a'] })).toEqual(fingerprint({ b: ['a'] }));
    expect(fingerprint({ c: ['a'] })).not.toEqual(fingerprint({ b: ['a'] }));
  });
});
