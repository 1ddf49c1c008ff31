import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import specifications from '@asyncapi/specs';
import { EVENT_NAMES, topicOf } from '@regdata/domain';
import { PROJECT_ROOT } from '@regdata/testing';
import { asyncApi } from '@regdata/tools/asyncapi';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { parse } from 'yaml';

const text = readFileSync(join(PROJECT_ROOT, 'docs', 'asyncapi.yaml'), 'utf8');

it('has what "npm run asyncapi" would write now', () => expect(text).toBe(asyncApi()));

it('describes every event in valid AsyncAPI 3', () => {
  const ajv = new Ajv({ strict: false, validateFormats: false });
  const isValid = ajv.compile(specifications.schemasWithoutId['3.0.0']);
  const document = parse(text);
  expect(isValid(document), ajv.errorsText(isValid.errors)).toBe(true);
  expect(isValid({ ...document, operations: { a: { action: 'shout' } } })).toBe(false);
  expect(Object.values(document.channels).map(({ address }) => address)).toEqual(EVENT_NAMES.map(topicOf));
});
