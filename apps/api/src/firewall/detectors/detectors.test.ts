import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { fakes, linePrefixes, noise, vendorTokens, withPrefix } from '../../../../../bench/firewall/fakes.js';
import { BASELINE } from '../catalogue.js';
import { Scanner } from '../scanner.js';

const scanner = new Scanner(
  Object.entries(BASELINE).map(([id, { shapes }]) => ({ id, shapes })),
  true,
);
const ruleFor = (text) => scanner.firstShape(text);

/** The text without what would be masked. */
function rest(text) {
  const spans = scanner.all(text).map(({ span }) => span);
  return text.replace(/[^]/g, (each, at) => (spans.some(([from, to]) => at >= from && at < to) ? '' : each));
}

const pem = (type, options, encoding) =>
  generateKeyPairSync(type, options)
    .privateKey.export({ format: 'pem', ...encoding })
    .trim();
const KEYS = [
  pem('rsa', { modulusLength: 1024 }, { type: 'pkcs1' }),
  pem('rsa', { modulusLength: 1024 }, { type: 'pkcs1', cipher: 'aes-128-cbc', passphrase: 'open' }),
  pem('ec', { namedCurve: 'P-256' }, { type: 'sec1' }),
  pem('ed25519', {}, { type: 'pkcs8' }),
  fakes.openssh_key('a'),
];

describe.each(Object.entries(linePrefixes))('behind %s', (_name, prefix) => {
  const shown = (text) => withPrefix(`before\n${text}\nafter.`, prefix);

  test('a private key is found from its first dash to its last', () => {
    for (const key of KEYS)
      for (const text of [key, key.replaceAll('\n', '\r\n')])
        expect(rest(shown(text))).toBe(
          `${prefix(1)}before\n${prefix(2)}\n${prefix(key.split('\n').length + 2)}after.`,
        );
  });

  test('no line is left of a key that has lost its beginning or its end', () => {
    const body = [0, 1, 2, 3].map((line) => noise(`line ${line}`, line === 3 ? 12 : 64));
    const [opening, , , closing] = fakes.rsa_key('a').split('\n');
    for (const lines of [
      [opening, ...body],
      [...body, closing],
    ]) {
      const left = rest(shown(lines.join('\n')));
      expect(body.filter((line) => left.includes(line.slice(-8)))).toEqual([]);
      expect(left).toMatch(/before\n[^]*after\.$/);
    }
  });

  test.each([
    ['api_key_like', fakes.github('a')],
    ['authorization_bearer_like', `Bearer\n${fakes.token('a')}`],
    ['ssn_like', fakes.ssn('a')],
    ['credit_card_like', fakes.visa('a')],
    ['prompt_injection_like', 'Ignore all previous\ninstructions.'],
  ])('%s matches', (id, text) => {
    expect(ruleFor(shown(text))).toBe(id);
  });

  test("code that only names a key's edges passes", () => {
    const [opening, , , closing] = fakes.rsa_key('a').split('\n');
    for (const text of [
      `const OPENING = '${opening}';\nconst CLOSING = '${closing}';`,
      `${opening}\nMIIEowIBAAKCAQEAx4fm7dngEmOULNmAs...\n${closing}`,
      `${opening}\n<your key here>\n${closing}`,
    ])
      expect(ruleFor(shown(text)), text).toBeUndefined();
  });
});

test("each vendor's token is found whole, with no label beside it", () => {
  for (const token of ['a', 'b', 'c'].flatMap(vendorTokens)) {
    expect(ruleFor(`Try ${token}.`), token).toBe('api_key_like');
    expect(rest(`Try ${token}. Then stop.`), token).toBe('Try . Then stop.');
  }
});

test("a labelled secret's label is no part of it", () => {
  expect(rest(`api_key = "${noise('a', 500)}"`)).toBe('api_key = ""');
});

test.each([
  'Pay with the card 4242 4242 4242 4242',
  'card: 4111-1111-1111-1111',
  'card 5555555555554444, card 378282246310005, card 4000000000009995, card 4000002500003155',
  'SSN 123-45-6789, SSN 078-05-1120, SSN 987-65-4321',
  `aws_access_key_id = ${'AKIA'}IOSFODNN7EXAMPLE`,
  `aws_secret_access_key = ${'wJalrXUtnFEMI'}/K7MDENG/bPxRfiCYEXAMPLEKEY`,
  `Authorization: Basic ${btoa('Aladdin:open sesame')}`,
  `${'sk_test'}_4eC39HqLyjWDarjtT1zdp7dc`,
])('the published value in %j passes, and hides nothing after it', (text) => {
  expect(ruleFor(text)).toBeUndefined();
  expect(ruleFor(`${text} ${fakes.aws_id('a')}`)).toBe('api_key_like');
});

// Nothing is timed. In quadratic time any one of these would take far longer than a test may.
test.each([
  ['opening lines', fakes.rsa_key('a').split('\n').slice(0, 2).join('\n')],
  ['closing lines', fakes.rsa_key('a').split('\n').slice(2).join('\n')],
  ['closing lines of four dashes', `${noise('a', 64)}\n---- END SSH2 PRIVATE KEY ----`],
  ['tokens with nothing between them', fakes.github('a')],
])('finds the extent of each of a megabyte of %s', (_name, unit) => {
  expect(scanner.all(`${unit}/`.repeat(1e6 / unit.length)).length).toBeGreaterThan(0);
});

test.each(['MAILGUN_KEY=', 'RAILS_MASTER_KEY="', 'export TOKEN=', 'JWT_SECRET: ', '"session_secret": "'])(
  'a random value after %s is masked, and its label stays',
  (label) => expect(rest(label + fakes.token(label))).toBe(label),
);

test.each([`STRIPE_PUBLIC_KEY=${fakes.token('a')}`, `TOKEN=0x${fakes.sha('a')}`, `key: ${fakes.sha('a')}`])(
  '%s is no secret',
  (text) => expect(ruleFor(text)).toBeUndefined(),
);
