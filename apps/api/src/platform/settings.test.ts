import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StartupError } from './errors.js';
import { SETTING_NAMES, readSettings } from './settings.js';

test('docs/settings.md describes every setting', () => {
  const page = readFileSync(new URL('../../../../docs/settings.md', import.meta.url), 'utf8');
  expect(SETTING_NAMES.filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
});

test('any value is taken, or refused in one line that names its setting', () => {
  const pieces = [
    '0',
    '1',
    '256',
    '-',
    '.',
    ':',
    '/',
    ',',
    ' ',
    '\n',
    '\0',
    '\ud800',
    '::1',
    '10.0.0.1',
    'http://',
    'e',
    '%',
    '@',
  ];
  const value = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((each) => each.join(''));
  fc.assert(
    fc.property(fc.constantFrom(...SETTING_NAMES), value, (name, text) => {
      try {
        readSettings({ [name]: text });
      } catch (error) {
        expect(error).toBeInstanceOf(StartupError);
        expect(error.message).toMatch(new RegExp(`^${name} .+$`));
      }
    }),
    { seed: 9, numRuns: 2000 },
  );
});

test.each(['true', '1', 'proxy.internal', '0.0.0.0/0', '10.0.0.0/33'])(
  'KEEL_TRUST_PROXY=%s is refused',
  (value) => {
    expect(() => readSettings({ KEEL_TRUST_PROXY: value })).toThrow("must list your proxies' addresses");
  },
);

test('origins and the public address are kept as a browser writes them', () => {
  expect(readSettings({})).toMatchObject({ KEEL_CORS_ORIGINS: [] });
  expect(
    readSettings({
      KEEL_CORS_ORIGINS: 'https://App.Example.com:443/, http://localhost:5173 tauri://localhost',
      KEEL_PUBLIC_URL: 'HTTPS://Example.com:443/keel/',
    }),
  ).toMatchObject({
    KEEL_CORS_ORIGINS: ['https://app.example.com', 'http://localhost:5173', 'tauri://localhost'],
    KEEL_PUBLIC_URL: 'https://example.com/keel',
  });
});

test.each([
  ['KEEL_CORS_ORIGINS', 'app.example.com'],
  ['KEEL_CORS_ORIGINS', 'localhost:5173'],
  ['KEEL_CORS_ORIGINS', 'https://*.example.com'],
  ['KEEL_CORS_ORIGINS', 'https://example.com/app'],
  ['KEEL_CORS_ORIGINS', 'null'],
  ['KEEL_PUBLIC_URL', '/keel'],
  ['KEEL_PUBLIC_URL', 'example.com/keel'],
  ['KEEL_PUBLIC_URL', 'https://example.com/?keel'],
])('%s=%s is refused with an example', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} .* https://`));
});

test.each([
  [{ KEEL_OIDC_ISSUER: 'https://id.test' }, 'or KEEL_OIDC_CLIENT_ID'],
  [{ KEEL_OIDC_CLIENT_ID: 'keel' }, 'needs KEEL_OIDC_ISSUER'],
  [{ KEEL_OIDC_ISSUER: 'https://id.test', KEEL_OIDC_CLIENT_ID: 'keel' }, 'needs KEEL_PUBLIC_URL'],
  [{ KEEL_OIDC_CLIENT_SECRET: 'secret' }, 'needs KEEL_OIDC_CLIENT_ID'],
])('half of a sign-in set-up names the other half: %j', (env, missing) => {
  expect(() => readSettings(env)).toThrow(missing);
});

test('a list of hosts allows the addresses in its ranges and no other, however it is spaced', () => {
  const dotted = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.');
  const address = fc.nat(2 ** 32 - 1);
  const ranges = fc.array(fc.tuple(address, fc.integer({ min: 1, max: 32 })), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(ranges, fc.constantFrom(',', ', ', ' ', ',\r\n'), fc.nat(31), (listed, gap, bit) => {
      const items = listed.map(([start, bits]) => dotted(start) + (bits < 32 ? `/${bits}` : ''));
      const list = readSettings({
        KEEL_ALLOW_PRIVATE_HOSTS: ['Ollama', ...items].join(gap),
      }).KEEL_ALLOW_PRIVATE_HOSTS;
      const near = listed[0][0] ^ (1 << bit);
      const inside = listed.some(([start, bits]) => (start ^ near) >>> (32 - bits) === 0);
      expect([list.hasAddress(dotted(near)), list.hasAddress(`::ffff:${dotted(near)}`)]).toEqual([
        inside,
        inside,
      ]);
      expect([...list.names]).toEqual(['ollama']);
    }),
    { seed: 9, numRuns: 200 },
  );
});
