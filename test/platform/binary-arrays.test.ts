import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBinaryArrays, toColumn } from '../../apps/api/src/platform/database/binary-arrays.js';
import { connected } from '../support/database.js';

const text = fc
  .oneof(fc.string({ size: 'medium' }), fc.string({ unit: 'binary' }))
  .filter((each) => !each.includes('\0'));
const VALUES = {
  boolean: fc.boolean(),
  integer: fc.integer(),
  bigint: fc.maxSafeInteger(),
  text,
  uuid: fc.uuid(),
  timestamptz: fc.date({ min: new Date(0), max: new Date('9999-12-31'), noInvalidDate: true }),
  json: fc.oneof(
    fc.array(text),
    fc.dictionary(text, fc.integer(), { noNullPrototype: true }),
    fc.constant(['\\u0000']),
  ),
};

/** What Postgres makes of some values of one type. */
async function readBack(client, type, values) {
  const { fields } = await client.query(`SELECT null::${type} AS value`);
  const arrays = toBinaryArrays([
    { columns: fields.map(toColumn), rows: values.map((value) => ({ value })) },
  ]);
  const { rows } = await client.query(`SELECT unnest($1::${type}[]) AS value`, arrays);
  return rows.map(({ value }) => (type === 'bigint' && value !== null ? Number(value) : value));
}

test.each(Object.keys(VALUES))('Postgres reads any %s as it was written', (type) =>
  connected(async (client) => {
    const values = fc.sample(fc.option(VALUES[type]), { seed: 4, numRuns: 1000 });
    expect(await readBack(client, type, values)).toEqual(values);
  }),
);

test('values far larger than the buffer arrive whole', () =>
  connected(async (client) => {
    const values = ['a', '你'.repeat(2_000_000), 'b'.repeat(300_000), 'c'];
    expect(await readBack(client, 'text', values)).toEqual(values);
    expect(await readBack(client, 'text', ['after'])).toEqual(['after']);
  }));

test.each([
  ['text', 'half \ud83d'],
  ['text', 'nul \0'],
  ['text', 7],
  ['json', { text: 'nul \0' }],
  ['json', { 'half \\\udc00': 1 }],
  ['uuid', '00000000-0000-0000-0000-00000000000g'],
  ['uuid', '00000000-0000-0000-0000-00000000000é'],
  ['integer', 2 ** 31],
  ['bigint', 0.5],
  ['bigint', 2 ** 63],
  ['timestamptz', new Date(NaN)],
  ['boolean', 0],
])('%s refuses %j, and does not store something else', (type, value) =>
  connected((client) =>
    expect(readBack(client, type, [value])).rejects.toThrow(/cannot be stored as|invalid byte sequence/),
  ),
);
