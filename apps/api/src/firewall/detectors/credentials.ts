import { ORIGINS } from '../origin.js';
import { startingWith, type Candidate, type Detector, type Shape } from '../rule.js';

const PLACEHOLDER = /x{6}|X{6}|(?:^|[_-])(?:your|YOUR|placeholder|PLACEHOLDER|redacted|REDACTED|here$|HERE$)/;
/** A name in code, such as `settings.apiKey2`, `OAUTH2_ACCESS_TOKEN` or `my-test-key-1`: words, and few digits. */
const NAME =
  /^(?:(?:[A-Z]?[a-z]{2,20}|[A-Z]{2,20})\d{0,2}(?:[_./-]{1,2}|(?=[A-Z])|$)|[vV]?\d{1,4}(?:[_.-]|$))/;

function isName(value: string): boolean {
  let rest = value.slice(0, 200);
  for (let word; (word = NAME.exec(rest));) rest = rest.slice(word[0].length);
  return rest === '';
}

/** For a value behind a vendor's prefix, which is evidence enough unless it is plainly not a key. */
const issued = {
  confirm: ({ value }: Candidate) =>
    !PLACEHOLDER.test(value) && (/[A-Za-z\d]{20}/.test(value) || !isName(value)),
};

/** For a value that only its label marks as a secret. */
const random = {
  confirm: ({ value, after }: Candidate) =>
    /\d/.test(value) &&
    /[A-Za-z]/.test(value) &&
    !PLACEHOLDER.test(value) &&
    !isName(value) &&
    after(1) !== '(',
};

const credential = (name: string, ...shapes: Shape[]): Detector => ({
  name,
  category: 'credential',
  origins: ORIGINS,
  shapes,
});

export const apiKey = credential(
  'API key or access token',
  startingWith(
    'sk- xai- gsk_ pplx- keel_sk_ sk_live_ sk_test_ rk_live_ whsec_ github_pat_ glpat- xoxb- xoxp- xoxa- xoxs- xapp- GOCSPX- ya29. pypi- dop_v1_ shpat_ hvs.',
    /([\w-]{20,400})/,
    issued,
  ),
  startingWith('ghp_ gho_ ghu_ ghs_ ghr_ hf_ npm_ r8_', /([A-Za-z\d]{30,400})/, issued),
  startingWith('AKIA ASIA', /([A-Z\d]{16})(?![A-Za-z\d])/, {
    confirm: ({ match, value }) => !PLACEHOLDER.test(value) && (match.startsWith('AKIA') || /\d/.test(value)),
  }),
  startingWith('AIza', /([\w-]{35})/, issued),
  startingWith('SG.', /([\w-]{22}\.[\w-]{43})/, issued),
  startingWith('hooks.slack.com/services/', /T\w{8,12}\/B\w{8,12}\/(\w{24})/, issued),
  startingWith(
    'api secret access auth client account',
    /(?<!x-(?:goog-)?api)[ _-]?(?:access[ _-]?)?(?:key|secret|token)["']?(?: {0,3}(?:[:=]|=>|:=)| is:?) {0,3}["'`]?([\w+/.=-]{20,400})/i,
    random,
  ),
);

export const bearerToken = credential(
  'Authorization header',
  startingWith('bearer', /\s{1,8}([\w+/.~=-]{16,400})/i, random),
  startingWith('authorization', /["']? {0,3}[:=] {0,3}["']?basic ([a-z\d+/]{12,400})/i, {
    confirm: ({ value }) => /^[ -~]+:[ -~]+$/.test(Buffer.from(value, 'base64').toString('latin1')),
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

export const privateKey = credential(
  'Private key',
  // The first line alone is what code that parses keys holds, so some of the body must follow.
  startingWith(
    'BEGIN',
    / (?:[A-Z\d]{2,10} ){0,2}PRIVATE KEY(?: BLOCK)? ?-{4,5}[\s"'+>]{0,40}(?:[A-Z][\w-]{1,20}: [^\n]{1,80}\s{1,40}){0,3}([A-Za-z\d+/]{16,400})/,
    { confirm: ({ value }) => !PLACEHOLDER.test(value) },
  ),
  startingWith('PuTTY-User-Key-File-', /\d: (?:ssh|ecdsa)-/),
);

export const webToken = credential(
  'JSON Web Token',
  startingWith('eyJ', /(?<![\w-]eyJ)[\w-]{10,}\.eyJ[\w-]{10,}\.[\w-]{16,}/),
);

const isLiteral = ({ value }: Candidate) =>
  !/^[$<{%*[]|^(?:pass(?:word)?|secret|changeme)$/i.test(value) && !PLACEHOLDER.test(value);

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
    },
  ),
);
