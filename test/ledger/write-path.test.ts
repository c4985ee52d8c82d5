import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { governed, nativeBody } from '../support/calls.js';
import { sql } from '../support/database.js';
import { ROOT } from '../support/processes.js';

test('no trigger, and so no foreign key check, runs for the rows that every call writes', async () => {
  const triggers = await sql(
    `SELECT tgname FROM pg_trigger WHERE tgtype & 4 <> 0 -- on insert
     AND tgrelid::regclass::text IN ('permits', 'permit_states', 'chain_entries', 'counters', 'idempotent_calls')`,
  );
  expect(triggers).toEqual([]);
});

test('calls whose keys are stored in one batch each get their own reply again', async () => {
  const { client, upstream } = await governed();
  const call = async (key) => {
    const response = await fetch(`${client.url}/v1/proxy/openai`, {
      method: 'POST',
      headers: { authorization: `Bearer ${client.token}`, 'idempotency-key': key },
      body: JSON.stringify(nativeBody('openai')),
    });
    return [response.status, response.headers.get('x-keel-permit-id'), await response.text()];
  };
  const keys = Array.from({ length: 40 }, (_, index) => `key-${index}`);

  const [first, racing] = await Promise.all([1, 2].map(() => Promise.all(keys.map(call))));

  expect(new Set(first.map(([status]) => status))).toEqual(new Set([200]));
  expect(new Set(first.map(([, permitId]) => permitId)).size).toBe(keys.length);
  expect(racing).toEqual(first);
  expect(await Promise.all(keys.map(call))).toEqual(first);
  expect(upstream.calls).toHaveLength(keys.length);
});

test('the build rewrites a leading spread, and leaves its meaning alone', async () => {
  const built = 'dist/apps/api/src/ledger/chain.js';
  expect(readFileSync(join(ROOT, built), 'utf8')).toContain('__proto__: Object.prototype');
  const { toChainEntry } = await import(join(ROOT, built));
  const row = JSON.parse('{"__proto__":{"polluted":true},"project_id":"p","sequence_number":1}');

  const entry = toChainEntry(Object.assign(row, { created_at: new Date(0) }));

  expect(Object.getPrototypeOf(entry)).toBe(Object.prototype);
  expect(Object.keys(entry).slice(0, 2)).toEqual(['__proto__', 'sequence_number']);
});
