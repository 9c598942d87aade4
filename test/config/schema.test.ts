import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { parseConfig, WORKFLOW_ONLY } from '../../src/config/parse';
import { SETTING_NAMES, settingOf } from '../../src/config/settings';

const SCHEMA_FILE = 'tilecheck.schema.json';
const { inputs } = parse(readFileSync('action.yml', 'utf8'));

function propertyOf(name) {
  const { format, split } = settingOf(name);
  const list = { type: ['array', 'string'], items: format.schema };
  return [name, { description: inputs[name].description, ...(split ? list : format.schema) }];
}

const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'tilecheck.yml',
  type: ['object', 'null'],
  additionalProperties: false,
  properties: Object.fromEntries(SETTING_NAMES.map(propertyOf)),
};

test('the JSON schema is current (TILECHECK_WRITE_SCHEMA=1 rewrites it)', () => {
  if (process.env.TILECHECK_WRITE_SCHEMA) writeFileSync(SCHEMA_FILE, `${JSON.stringify(schema, undefined, 2)}\n`);
  expect(JSON.parse(readFileSync(SCHEMA_FILE, 'utf8'))).toEqual(schema);
});

test('each input is either a setting, or named as one that the file may not give', () => {
  expect([...SETTING_NAMES, ...WORKFLOW_ONLY].sort()).toEqual(Object.keys(inputs).sort());
});

const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);

test.each([
  ['', true],
  ['defines: [IDLE=3]\ncomment: false\ntimeout: 1.5\nchecks: assertions, bounds', true],
  ['comment: failures\nmachine: avr\ninclude-ignored: true', true],
  ['checks: [races]', false],
  ['jobs: 1.5', false],
  ['timeout: 0', false],
  ['overlap: [none]', false],
  ['runtime: host', false],
])('the schema and the reader agree on %j', (text, isRight) => {
  expect([isValid(parse(text)), parseConfig(text, 'tilecheck.yml').errors.length === 0]).toEqual([isRight, isRight]);
});
