import { Ajv } from 'ajv';
import { SCHEMAS } from '../../.ci/bundle/schemas.js';

const ajv = new Ajv({ strict: true, allowUnionTypes: true, allErrors: true });

/** Returns what a shipped schema finds wrong with a value. A field that the schema lacks is an error. */
export function findSchemaErrors(name: string, value: unknown) {
  const validate = ajv.compile(SCHEMAS[`${name}.json`]);
  validate(value);
  return (validate.errors ?? []).map(
    ({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`,
  );
}
