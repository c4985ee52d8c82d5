import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SYNTAX, mistyped, outcomesOf } from '../../../../test/support/damage.js';
import { storedSecret } from './data-dir.js';

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const KEY = Buffer.alloc(32, 'a master key').toString('base64');
const path = join(folder, 'master.key');

function read(content) {
  writeFileSync(path, content);
  return storedSecret(path);
}

test.each([
  ['with no line ending', KEY],
  ['with a byte-order mark and CRLF', `\ufeff${KEY}\r\n`],
  ['in UTF-16, as PowerShell writes it', Buffer.from(`\ufeff${KEY}\r\n`, 'utf16le')],
])('a key that was saved again %s reads the same', (_, content) => {
  expect(read(content)).toBe(KEY);
});

test('an empty file is refused, and not replaced by a new key', () => {
  expect(() => read('')).toThrow('master.key is damaged');
  expect(readFileSync(path, 'utf8')).toBe('');
});

test('a damaged file gives 32 bytes, or is refused by name and without being quoted', async () => {
  const outcomes = await outcomesOf(mistyped(`${KEY}\n`, [...SYNTAX, 'A', '=']), 300, (content) => {
    let secret;
    try {
      secret = read(content);
    } catch (error) {
      expect(error.message).toBe(
        `${path} is damaged: it should hold 32 bytes in base64, and nothing else. Put back your copy of it.`,
      );
      return 'refused';
    }
    expect(Buffer.from(secret, 'base64')).toHaveLength(32);
    return 'read';
  });
  expect(outcomes).toEqual(['read', 'refused']);
});
