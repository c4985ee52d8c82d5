import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { Vault } from './vault.js';

test('a sealed value opens only with its own key, in its own place, unchanged', () => {
  const vault = new Vault(randomBytes(32));
  const sealed = vault.seal('secret', 'project a');

  expect(vault.open(sealed, 'project a').toString()).toBe('secret');
  expect(() => vault.open(sealed, 'project b')).toThrow(/authenticate/);
  expect(() => new Vault(randomBytes(32)).open(sealed, 'project a')).toThrow(/authenticate/);
  expect(() => vault.open(sealed.with(14, sealed[14] ^ 1), 'project a')).toThrow(/authenticate/);
});
