import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { SYNTAX, mistyped, outcomesOf, scrambled } from '../../../../../test/support/damage.js';
import { StartupError } from '../errors.js';
import { FORMAT, readBackupFile, writeBackupFile } from './backup-file.js';

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const RECORDS = [
  { format: FORMAT, keel_version: '1.0.0', created_at: '2026-05-01T00:00:00.000Z', migrations: ['first'] },
  { table: 'projects', columns: ['id', 'name'] },
  { copy: '1\tCafé 🙂\u2028\n2\t' },
  { copy: '\\N\n' },
];

test('a damaged backup gives exactly what was written, or is refused by name', async () => {
  const path = join(folder, 'keel.backup');
  await writeBackupFile(path, RECORDS);
  const bytes = readFileSync(path);
  const text = gunzipSync(bytes).toString();
  const lines = text.split(/(?<=\n)/);
  const files = fc.oneof(
    scrambled(bytes),
    fc.nat(bytes.length).map((length) => bytes.subarray(0, length)),
    mistyped(text, SYNTAX).map((each) => gzipSync(each)),
    fc.shuffledSubarray([...lines, ...lines]).map((each) => gzipSync(each.join(''))),
    fc.constant(bytes),
  );

  const outcomes = await outcomesOf(files, 120, async (file) => {
    writeFileSync(path, file);
    const records = [];
    try {
      for await (const record of readBackupFile(path)) records.push(record);
    } catch (error) {
      expect(error).toBeInstanceOf(StartupError);
      expect(error.message).toMatch(/keel\.backup is damaged.* Nothing was restored\.$/);
      return 'refused';
    }
    expect(records).toEqual(RECORDS);
    return 'read';
  });
  expect(outcomes).toEqual(['read', 'refused']);
});
