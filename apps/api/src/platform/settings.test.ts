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
