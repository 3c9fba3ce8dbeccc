// The JSON Schemas that dist/schemas holds, by file name.
import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import type { GenericSchema } from 'valibot';
import { SHORT_NAMES } from '../../src/config/options.js';
import { configSchema } from '../../src/config/schema.js';
import { ECOSYSTEM_NAMES, FAIL_ON } from '../../src/config/settings.js';
import { ECOSYSTEMS } from '../../src/ecosystems/list.js';
import { cyclesSchema } from '../../src/report/json/schemas/cycles.js';
import { diffSchema } from '../../src/report/json/schemas/diff.js';
import { fixSchema } from '../../src/report/json/schemas/fix.js';
import { graphSchema } from '../../src/report/json/schemas/graph.js';
import { matrixSchema } from '../../src/report/json/schemas/matrix.js';
import { planSchema } from '../../src/report/json/schemas/plan.js';
import { planFileSchema } from '../../src/report/json/schemas/plan-file.js';
import { pruneSchema, runSchema } from '../../src/report/json/schemas/run.js';
import { whySchema } from '../../src/report/json/schemas/why.js';

export const SCHEMAS = {
  'config.json': asConfigIsRead(convertSchema('buildplan.yml', configSchema)),
  'plan.json': convertSchema('buildplan plan --json', planSchema),
  'diff.json': convertSchema('buildplan diff --json', diffSchema),
  'cycles.json': convertSchema('buildplan cycles --json', cyclesSchema),
  'fix.json': convertSchema('buildplan fix --json', fixSchema),
  'matrix.json': convertSchema('buildplan matrix --json', matrixSchema),
  'why.json': convertSchema('buildplan why --json', whySchema),
  'graph.json': convertSchema('buildplan graph --json', graphSchema),
  'run.json': convertSchema('buildplan run --json', runSchema),
  'prune.json': convertSchema('buildplan prune --json', pruneSchema),
  'plan-file.json': convertSchema("The file named by the action's plan-file output", planFileSchema),
};

function convertSchema(title: string, schema: GenericSchema): JsonSchema {
  const { $schema, ...rest } = toJsonSchema(schema, {
    // A check is a function, which JSON cannot hold. Only buildplan itself applies those.
    ignoreActions: ['check'],
    // The converter calls a record with listed keys an error, and yet converts it rightly.
    overrideSchema: ({ valibotSchema, jsonSchema }) =>
      valibotSchema.type === 'record' ? jsonSchema : undefined,
  });
  return { $schema, title, ...rest };
}

/** Adds what `parseConfig` does around its schema: an empty file or key, `a, b` as a list, and known options. */
function asConfigIsRead(schema: JsonSchema): JsonSchema {
  const lists: Record<string, readonly string[]> = { ecosystem: ECOSYSTEM_NAMES, 'fail-on': FAIL_ON };
  const keys = Object.entries(schema.properties as Record<string, JsonSchema>);
  const properties = keys.map(([key, { description, ...written }]) => {
    const forms = [key === 'options' ? buildOptionsSchema() : written, { type: 'null' }];
    const words = lists[key]?.join('|');
    if (words) forms.push({ type: 'string', pattern: `^[\\s,]*((${words})([\\s,]+|$))+$` });
    return [key, { description, anyOf: forms }];
  });
  return { ...schema, type: ['object', 'null'], properties: Object.fromEntries(properties) };
}

/** An option may be written with its full name, with its short name if it has one, or nested under its ecosystem. */
function buildOptionsSchema(): JsonSchema {
  const properties: Record<string, JsonSchema> = {};
  for (const { name, options } of ECOSYSTEMS) {
    if (!options) continue;
    const nested: Record<string, JsonSchema> = {};
    for (const [key, { about, values, isRepeatable }] of Object.entries(options)) {
      const one: JsonSchema = values
        ? { enum: values.flatMap(withUnquotedForm) }
        : { type: ['string', 'number', 'boolean'] };
      const schema: JsonSchema = {
        description: about,
        anyOf: isRepeatable ? [one, { type: 'array', items: one }] : [one],
      };
      nested[key] = schema;
      properties[`${name}.${key}`] = schema;
      if (SHORT_NAMES.get(key) === `${name}.${key}`) properties[key] = schema;
    }
    properties[name] = { type: 'object', properties: nested, additionalProperties: false };
  }
  return { type: 'object', properties, additionalProperties: false };
}

function withUnquotedForm(value: string): (string | number | boolean)[] {
  return /^(true|false|0|[1-9]\d*)$/.test(value) ? [value, JSON.parse(value)] : [value];
}
