import { expect, test } from 'vitest';
import { Scrubber } from '../../platform/secrets/scrubber.js';
import { secretsOfLocal, secretsOfRemote } from './secrets.js';

const GENERATED = 'x7Kq2mV9pL4nR8sT1wY5zB3c';
const scrub = (secrets, text) => new Scrubber(secrets).text(text);
const ofEnv = (name, value) => secretsOfLocal({ env: { [name]: value }, args: [] });

test.each([
  ['GITHUB_PERSONAL_ACCESS_TOKEN', 'plain-words', 'plain-words'],
  ['apiKey', 'plain-words', 'plain-words'],
  ['PGPASSWORD', 'plain-words', 'plain-words'],
  ['AWS_SECRET_ACCESS_KEY', '/abc/def/ghi', '/abc/def/ghi'],
  ['AUTHORIZATION', 'Bearer plain-words', 'plain-words'],
  ['ANYTHING', GENERATED, GENERATED],
  ['DB', 'postgres://app:p%40ss-words@one:5432,two:5432/shop', 'p@ss-words'],
  ['DB', 'Server=db;Password=plain-words;', 'plain-words'],
  ['DSN', `https://${GENERATED}@example.test/1`, GENERATED],
  ['HEADERS', '{"Authorization": "Bearer plain-words"}', 'plain-words'],
  ['WEBHOOK_URL', `https://example.test/hooks/${GENERATED}`, GENERATED],
  ['PRIVATE_KEY', `-----BEGIN KEY-----\n${GENERATED}\n-----END KEY-----`, GENERATED],
])('scrubs the secret in %s=%j', (name, value, secret) => {
  expect(scrub(ofEnv(name, value), `<${secret}>`)).toBe('<[redacted]>');
});

test.each([
  ['ROOT', '/srv/shared/projects'],
  ['ROOT', `/tmp/${GENERATED}/notes`],
  ['PWD', '/srv/shared'],
  ['GOOGLE_APPLICATION_CREDENTIALS', '/etc/keys/service.json'],
  ['TOKEN_FILE', 'token.json'],
  ['AUTH_URL', 'https://example.test/sign-in'],
  ['GIT_AUTHOR_EMAIL', 'bot@example.test'],
  ['TOKENIZER', 'cl100k_base'],
  ['MAX_TOKENS', '10000000'],
  ['JIRA_PROJECT_KEY', 'PLATFORM'],
  ['MODEL', 'claude-3-5-sonnet-20241022'],
  ['NODE_ENV', 'production'],
])('leaves %s=%s alone', (name, value) => {
  expect(scrub(ofEnv(name, value), value)).toBe(value);
});

test("scrubs a command's secret arguments, and no others", () => {
  const args = ['-y', 'some-package', '--api-key', 'first-secret', '--token=second-secret', '/srv/shared'];
  args.push('--header', 'Authorization: Bearer third-secret', 'postgres://app:fourth-secret@db/shop');
  expect(scrub(secretsOfLocal({ env: {}, args }), `${args.join(' ')} third-secret`)).toBe(
    '-y some-package --api-key [redacted] --token=[redacted] /srv/shared --header Authorization: [redacted] postgres://app:[redacted]@db/shop [redacted]',
  );
});

test("scrubs a secret header's value in each spelling, and the secrets in a URL", () => {
  const secrets = secretsOfRemote(
    `https://example.test/${GENERATED}/mcp?api_key=a%2Fb-secret&toolset=documents`,
    {
      authorization: 'Bearer first-secret',
      'proxy-authorization': `Basic ${btoa('user:second:secret')}`,
      cookie: 'theme=dark; session_token=third-secret',
      'x-other': 'first-secret-and-more',
    },
  );
  const quoted = [
    'first-secret',
    'second:secret',
    'third-secret',
    'first-secret-and-more',
    'a/b-secret',
    GENERATED,
  ];
  expect(quoted.map((text) => scrub(secrets, text))).toEqual(quoted.map(() => '[redacted]'));
  expect(scrub(secrets, 'documents at example.test')).toBe('documents at example.test');
});

const ofHeader = (name, value) => secretsOfRemote('https://example.test/mcp', { [name]: value });

test.each([
  ['X-Workspace', 'marketing'],
  ['x-team', 'Customer Success'],
  ['x-tenant', 'acme-corp'],
  ['x-environment', 'PRODUCTION'],
  ['notion-version', '2022-06-28'],
  ['api-version', '2024-10-01-preview'],
  ['x-client-version', 'v12.10.3-beta.1'],
  ['x-region', 'eu-central-1'],
  ['x-mcp-toolsets', 'repos, issues,pull_requests'],
  ['x-project-key', 'PLATFORM'],
])('leaves the header %s: %s alone', (name, value) => {
  expect(scrub(ofHeader(name, value), `the ${value} budget`)).toBe(`the ${value} budget`);
});

test.each([
  ['x-api-key', 'marketing'],
  ['x-appkey', 'marketing'],
  ['x-session', 'marketing'],
  ['x-pat', 'marketing'],
  ['authorization', '2022-06-28'],
  ['x-workspace', GENERATED],
  ['x-workspace', 'hunter2hunter'],
  ['x-workspace', 'qWeRtYuIoP'],
  ['x-workspace', 'qwertyuiopasdfghjklz'],
  ['x-workspace', '4815162342'],
  ['x-workspace', 'correct horse battery staple'],
  ['x-workspace', 'Bearer marketing'],
  ['x-workspace', 'sk-marketing'],
  ['x-workspace', 'shop-secret'],
  ['x-workspace', '0b9f6c1e-52a4-4d0e-9a57-3c1f7e2d8b64'],
])('scrubs the header %s: %s', (name, value) => {
  expect(scrub(ofHeader(name, value), `<${value}>`)).toBe('<[redacted]>');
});
