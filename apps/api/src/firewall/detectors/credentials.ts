import { ORIGINS } from '../origin.js';
import { startingWith, type Candidate, type Detector, type Shape } from '../rule.js';
import { LINE_END, LINE_PREFIX } from './line-prefix.js';
import { privateKeys } from './private-keys.js';
import { isSampleCredential } from './published-values.js';
import { isStandIn, labelledToken, random } from './secret-values.js';
import { vendorTokens } from './vendor-tokens.js';

const credential = (name: string, ...shapes: Shape[]): Detector => ({
  name,
  category: 'credential',
  origins: ORIGINS,
  shapes,
});

export const apiKey = credential(
  'API key or access token',
  ...vendorTokens,
  startingWith(
    'api secret access auth client account',
    /(?<!x-(?:goog-)?api)[ _-]?(?:access[ _-]?)?(?:key|secret|token)["']?(?: {0,3}(?:[:=]|=>|:=)| is:?) {0,3}["'`]?([\w+/.=-]{20,400})/i,
    random,
  ),
  // As a .env file names them. In lower case, only `secret` is evidence enough.
  startingWith(
    'KEY TOKEN SECRET secret',
    /(?<!(?:PUB|PUBLIC|PUBLISHABLE|SITE|GPG|IDEMPOTENCY|CACHE)_KEY)["']? {0,3}[:=] {0,3}["']?(?!0x)([\w+/=-]{32,400})/,
    random,
  ),
);

export const bearerToken = credential(
  'Authorization header',
  startingWith(
    'bearer',
    new RegExp(String.raw`(?:${LINE_END}${LINE_PREFIX}|\s{1,8}(?:\* )?)([\w+/.~=-]{16,400})`, 'i'),
    random,
  ),
  startingWith('authorization', /["']? {0,3}[:=] {0,3}["']?basic ([a-z\d+/]{12,400})/i, {
    confirm: ({ value }) =>
      !isStandIn(value) && /^[ -~]+:[ -~]+$/.test(Buffer.from(value, 'base64').toString('latin1')),
    extent: labelledToken,
  }),
);

export const apiKeyHeader = credential(
  'API key header',
  startingWith(
    'x-api-key x-goog-api-key x-auth-token ocp-apim-subscription-key',
    /["']? {0,3}[:=,] {0,3}["']?([\w+/.=-]{16,400})/i,
    random,
  ),
);

export const privateKey = credential('Private key', ...privateKeys);

export const webToken = credential(
  'JSON Web Token',
  startingWith('eyJ', /(?<![\w-]eyJ)[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{16,}/, {
    confirm: ({ match }) => !isSampleCredential(match),
  }),
);

const isLiteral = ({ value }: Candidate) =>
  !/^[$<{%*[]|^(?:pass(?:word)?|secret|changeme)$/i.test(value) && !isStandIn(value);

export const connectionString = credential(
  'URL with a password',
  startingWith(
    'postgres mysql mariadb mongodb redis amqp mssql sqlserver http ftp sftp smtp',
    /[a-z\d+]{0,12}:\/\/[^\s:/@]{0,64}:([^\s/@]{3,128})@[\w.-]{1,253}/i,
    { confirm: isLiteral },
  ),
);

export const password = credential(
  'Password',
  startingWith(
    'password passwd passphrase pwd',
    /["']?(?: {0,3}[:=]| is:?) {0,3}["']?([^\s"',;()]{8,128})/i,
    {
      confirm: (candidate) =>
        isLiteral(candidate) && /\d/.test(candidate.value) && candidate.after(1) !== '(',
      extent: labelledToken,
    },
  ),
);
