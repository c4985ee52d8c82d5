import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { SYNTAX, mistyped, outcomesOf, scrambled } from '../../../../test/support/damage.js';
import { StartupError } from '../platform/errors.js';
import { readDocument } from './input.js';

const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(name, content) {
  writeFileSync(join(folder, name), content);
  return readDocument(join(folder, name));
}

const POLICY = { name: 'Café', rules: [{ cap: 5 }] };
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each([
  ['policy.json', JSON.stringify(POLICY, null, '\t')],
  ['policy.yaml', 'name: Café\nrules:\n  - cap: 5\n'],
])('%s reads the same', (name, text) => {
  test.each([
    ['as written', text],
    ['with a byte-order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['with CR alone', text.replaceAll('\n', '\r')],
    ['in UTF-16, as PowerShell writes it', utf16(`\ufeff${text}`)],
    ['in UTF-16 with no mark', utf16(text)],
    ['in big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
  ])('%s', async (_, content) => expect(await read(name, content)).toEqual(POLICY));
});

test.each([
  ['a legacy code page', Buffer.from('{\n"name": "Café"}', 'latin1'), 'line 2, column 13: this is not UTF-8'],
  ['curly quotes', '{"name": “x”}', /not valid JSON: .* line 1/],
  ['a repeated key', '{"rules": [],\n"rules": []}', /must be unique at line 2/],
  ['a Markdown fence', '```json\n{}\n```', 'it begins with ```'],
  ['doubled braces', '{{"rules": []}}', 'keys must be strings'],
  ['a missing brace', '{"rules": []', 'not valid JSON'],
  ['nothing', '\ufeff\r\n', 'it is empty'],
  ['too much', ' '.repeat(2 ** 20 + 1), 'larger than 1 MiB'],
])('a file with %s is refused by its cause', async (_, content, cause) => {
  await expect(read('policy.json', content)).rejects.toThrow(cause);
});

test.each([
  ['policy.json', JSON.stringify(POLICY, null, 2)],
  ['policy.yaml', 'name: Café\nrules:\n  - cap: 5\n'],
])('a damaged %s is read, or refused in one line that names it', async (name, text) => {
  const contents = fc.oneof(mistyped(text, SYNTAX), scrambled(utf16(text)));
  const outcomes = await outcomesOf(contents, 100, async (content) => {
    try {
      await read(name, content);
      return 'read';
    } catch (error) {
      expect(error).toBeInstanceOf(StartupError);
      expect(error.message).toMatch(new RegExp(`^[^\n]*${name}[^\n]+$`));
      return 'refused';
    }
  });
  expect(outcomes).toEqual(['read', 'refused']);
});
