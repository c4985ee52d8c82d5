const text = { type: 'string' } as const;

const header = (name: string, description: string, schema: object = text) => ({
  name,
  in: 'header',
  description,
  schema,
});

/** Request headers that several routes read. */
export const PARAMETERS = {
  ProjectId: header(
    'X-Keel-Project-Id',
    'The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none.',
    { type: 'string', format: 'uuid' },
  ),
  IdempotencyKey: header(
    'Idempotency-Key',
    'A repeat with the same key and body replays the first reply. The same key with another body is refused with 409.',
  ),
  Subject: header('X-Keel-Subject', 'Whom the call is for, as `<type>:<id>`. Defaults to the key itself.'),
  Context: header('X-Keel-Context', 'Labels for rules to read, as a JSON object such as `{"tier":"free"}`.'),
  BudgetEnvelope: header('X-Keel-Budget-Envelope-Id', 'The budget envelope to charge.', {
    type: 'string',
    format: 'uuid',
  }),
  ApprovedPermit: header(
    'X-Keel-Approved-Permit-Id',
    'Makes, once, the very call that was challenged under this permit and has since been approved.',
    { type: 'string', format: 'uuid' },
  ),
  CacheSeconds: header(
    'X-Keel-Cache-Seconds',
    'Accept a stored reply to the same request that is at most this old.',
    { type: 'integer', minimum: 0 },
  ),
  Timestamp: header(
    'X-Keel-Timestamp',
    'Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`.',
  ),
  Nonce: header(
    'X-Keel-Nonce',
    'At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`.',
  ),
};

/** What the reply to a governed call says about its governance. */
export const GOVERNANCE_HEADERS = {
  'x-keel-permit-id': { description: "The id of the call's permit.", schema: text },
  'x-keel-decision': { description: '`allow`, `deny` or `challenge`.', schema: text },
  'x-keel-request-id': { description: "The id of the request's timeline.", schema: text },
  'x-keel-provider': { description: 'The provider that was chosen.', schema: text },
  'x-keel-model': { description: 'The model that was chosen.', schema: text },
  'x-keel-routing-reason': { description: 'Why that target was chosen.', schema: text },
  'x-keel-max-output-tokens': { description: 'The output cap that was applied, if any.', schema: text },
  'x-keel-price-assumed': {
    description: 'For an unlisted model, the listed one whose price stands in.',
    schema: text,
  },
  'x-keel-firewall-result': {
    description: '`pass`, or the id of the rule that refused the call.',
    schema: text,
  },
};
