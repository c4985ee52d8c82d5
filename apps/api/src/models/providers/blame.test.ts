import { expect, test } from 'vitest';
import { faultOf } from './blame.js';
import { readError } from './error-bodies.js';

const IN_A_200 = undefined;
const openAi = (code, type, message = 'No.') => ({ error: { message, type, param: null, code } });
const anthropic = (type, message = 'No.') => ({ type: 'error', error: { type, message } });
const gemini = (code, status, message = 'No.', details = []) => ({
  error: { code, message, status, details },
});
const failedResponse = (code) => ({
  type: 'response.failed',
  response: { status: 'failed', error: { code } },
});

const LOW_BALANCE =
  'Your credit balance is too low to access the Anthropic API. Please go to Plans & Billing.';

test.each([
  ['caller', 400, {}],
  ['caller', 404, openAi('model_not_found', 'invalid_request_error')],
  ['caller', 400, openAi('server_error', 'server_error')],
  ['caller', IN_A_200, openAi('context_length_exceeded', 'invalid_request_error')],
  ['caller', IN_A_200, openAi('a_new_code', 'invalid_request_error')],
  ['caller', IN_A_200, openAi(400, 'BadRequestError')],
  ['caller', IN_A_200, openAi('400', null)],
  ['caller', IN_A_200, { type: 'error', code: 'context_length_exceeded', message: 'No.' }],
  ['caller', IN_A_200, failedResponse('invalid_prompt')],
  ['caller', IN_A_200, anthropic('invalid_request_error')],
  ['caller', IN_A_200, anthropic('request_too_large')],
  ['caller', IN_A_200, gemini(400, 'INVALID_ARGUMENT')],
  ['caller', 403, { error: { code: 403, metadata: { reasons: ['violence'], flagged_input: 'text' } } }],
  ['caller', 403, gemini(403, 'PERMISSION_DENIED', 'CachedContent not found (or permission denied)')],
  ['caller', 400, anthropic('invalid_request_error', `${LOW_BALANCE}: Extra inputs are not permitted`)],
  [
    'caller',
    400,
    anthropic('invalid_request_error', `${LOW_BALANCE.repeat(9)}: Extra inputs are not permitted`),
  ],
  ['key', 401, openAi('invalid_request_error', 'authentication_error')],
  ['key', 402, {}],
  ['key', 403, { message: 'The security token included in the request is invalid.' }],
  ['key', 429, openAi('insufficient_quota', 'insufficient_quota')],
  [
    'key',
    429,
    openAi('rate_limit_exceeded', 'tokens', 'Request too large for gpt-4o on tokens per min (TPM)'),
  ],
  ['key', IN_A_200, failedResponse('insufficient_quota')],
  ['key', IN_A_200, { error: { code: 402, message: 'Insufficient credits.' } }],
  ['key', 400, anthropic('invalid_request_error', LOW_BALANCE)],
  ['key', 400, gemini(400, 'INVALID_ARGUMENT', 'No.', [{ reason: 'API_KEY_INVALID' }])],
  ['key', 400, gemini(400, 'INVALID_ARGUMENT', 'API key not valid. Please pass a valid API key.')],
  [
    'key',
    400,
    { code: 'invalid-argument', error: 'Incorrect API key provided: xa***yz. You can obtain one.' },
  ],
  ['provider', 408, {}],
  ['provider', 424, {}],
  ['provider', 429, gemini(429, 'RESOURCE_EXHAUSTED')],
  ['provider', 500, openAi(null, 'invalid_request_error')],
  ['provider', 529, anthropic('overloaded_error')],
  ['provider', IN_A_200, anthropic('api_error')],
  ['provider', IN_A_200, failedResponse('server_error')],
  ['provider', IN_A_200, openAi('rate_limit_exceeded', 'invalid_request_error')],
  ['provider', IN_A_200, { error: 'Something new.' }],
])('the %s is at fault for status %s with %j', (blame, status, body) => {
  expect(faultOf(readError(body, status), {}).blame).toBe(blame);
});

const waitFor = (headers, body = {}) => faultOf(readError(body, 429), headers).retryAfterMs;

test.each([
  [2000, { 'retry-after': '2' }, {}],
  [1500, { 'retry-after': '1.5' }, {}],
  [250, { 'retry-after': '1', 'retry-after-ms': '250' }, {}],
  [0, { 'retry-after': 'Thu, 01 Jan 2015 00:00:00 GMT' }, {}],
  [34_500, {}, gemini(429, 'RESOURCE_EXHAUSTED', 'No.', [{ violations: [] }, { retryDelay: '34.5s' }])],
  [1250, {}, openAi('rate_limit_exceeded', 'tokens', 'Please try again in 1.25s. Visit the site.')],
  [20, {}, openAi('rate_limit_exceeded', 'tokens', 'Please try again in 20ms.')],
  [undefined, { 'retry-after': '-1' }, {}],
  [undefined, { 'retry-after': 'soon 5', 'retry-after-ms': 'Infinity' }, {}],
])('a wait of %s ms is read from %j and %j', (wait, headers, body) => {
  expect(waitFor(headers, body)).toBe(wait);
});

test('a date is a wait until then', () => {
  const [before, date] = [Date.now(), 'Fri, 01 Jan 2100 00:00:00 GMT'];
  const wait = waitFor({ 'retry-after': date });

  expect(wait).toBeLessThanOrEqual(Date.parse(date) - before);
  expect(wait).toBeGreaterThanOrEqual(Date.parse(date) - Date.now());
});
