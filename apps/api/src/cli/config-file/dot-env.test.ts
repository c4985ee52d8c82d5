import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkFile, configToSend, variablesFor } from './config-file.js';

const FILE = 'version: "1"\nproviders:\n  openai:\n    api_key: ${KEY}\n';

/** The key that is sent for a keel.yaml with `saved` as the .env beside it. Null makes that a folder. */
async function keyWith(saved, environment = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'keel-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'keel.yaml'), FILE);
  if (saved === null) mkdirSync(join(folder, '.env'));
  else writeFileSync(join(folder, '.env'), saved);
  const file = await checkFile(join(folder, 'keel.yaml'));
  return configToSend(file, await variablesFor(file, environment)).providers.openai.api_key;
}

test.each([
  'KEY=sk-1',
  'export KEY="sk-1"\n',
  "  KEY = 'sk-1'  \n",
  'KEY=sk-1 # for the bot\n',
  '\ufeffKEY=sk-1\r\nOTHER=2\r\n',
  Buffer.from('\ufeffKEY=sk-1\r\n', 'utf16le'),
  '  # keys\n   \nBARE\nEMPTY=\nKEY=sk-1\n# KEY=old',
  'PEM="-----BEGIN-----\nAbc=\n-----END-----"\nKEY=sk-1\nLAST="x"\n',
  'KEY=old\nKEY=sk-1\n',
])('a .env beside the file fills its references: %j', async (saved) => {
  expect(await keyWith(saved)).toBe('sk-1');
});

test('the environment comes first, and then the .env is not even read', async () => {
  expect(await keyWith(Buffer.from('KEY=caf\xe9', 'latin1'), { KEY: 'sk-2' })).toBe('sk-2');
  expect(await keyWith('KEY=sk-1', { KEY: '' })).toBe('sk-1');
});

test('a value that runs over lines is refused, and not cut short', async () => {
  await expect(keyWith('\nKEY="sk-\n1"')).rejects.toThrow('.env:2: the quote after KEY must close');
});

test.each(['OTHER=1', null])('with a .env of %j, the error names both places', async (saved) => {
  await expect(keyWith(saved)).rejects.toThrow(/KEY is not set.* put it in a \.env file/);
});
