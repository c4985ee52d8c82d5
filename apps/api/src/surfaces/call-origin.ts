import { isUtf8 } from 'node:buffer';
import { hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Attributes } from '#policy';
import type { CallOrigin } from '../calls/origin.js';
import type { KeyCaller } from '../identity/caller.js';
import { boundSubject } from '../identity/key.js';
import type { Access } from '../identity/route.js';
import { subjectOf, subjectSchema } from '../identity/subject.js';
import { forwardedValues } from '../models/providers/caller-headers.js';
import { objectAt, textAt } from '../models/providers/reply-fields.js';
import { assertRecordable } from '../permits/permit-request.js';
import { forbidden } from '../platform/errors.js';
import { JsonDocument } from '../platform/http/json-document.js';
import { freeForm, parseInput, shortText, uuid } from '../platform/http/validation.js';

const MAX_CACHE_SECONDS = 7 * 86_400;

export const GOVERNED_CALL: Access = { scopes: ['client', 'agent'], checkedByLedger: true, direct: true };

/** The fields of a body that are addressed to Keel, and never reach a provider. */
export const keelFields = z.object({
  project_id: uuid.nullish(),
  identity: z.object({ subject: subjectSchema.optional() }).nullish(),
  context: freeForm.nullish().describe('Labels for rules to read, such as `tier`. No provider sees them.'),
  metadata: z
    .object({ keel_parent_permit_id: uuid.nullish(), keel_session_id: shortText.nullish() })
    .nullish(),
});

/** A provider's payload as the provider may see it. */
export function withoutKeelFields(body: JsonDocument): JsonDocument {
  const given = body.child('metadata');
  const kept = given?.with({
    keel_parent_permit_id: undefined,
    keel_session_id: undefined,
    adapter_mode: undefined,
  });
  const metadata =
    kept === given ? {} : { metadata: kept && Object.keys(kept.value).length > 0 ? kept : undefined };
  return body.with({
    project_id: undefined,
    identity: undefined,
    context: undefined,
    routing: undefined,
    ...metadata,
  });
}

const subjectHeader = z
  .string()
  .regex(/^[^:]+:.+$/, { error: 'expected <type>:<id>, such as user:42' })
  .transform((text) => {
    const colon = text.indexOf(':');
    return { type: text.slice(0, colon).trim(), id: text.slice(colon + 1).trim() };
  })
  .pipe(subjectSchema);

const contextHeader = z.string().transform((text, check) => {
  try {
    return JsonDocument.parse(text).value;
  } catch {
    check.addIssue('expected a JSON object, such as {"tier":"free"}');
    return z.NEVER;
  }
});

const cacheSeconds = z
  .string()
  .refine((text) => /^\d+$/.test(text) && Number(text) <= MAX_CACHE_SECONDS, {
    error: `expected a whole number of seconds, at most ${MAX_CACHE_SECONDS}`,
  })
  .transform((text) => Number(text) || undefined);

/** Makes the function that gives a header's value if it was sent, or throws the 400 that names it. */
function headerReader<Value>(name: string, schema: z.ZodType<Value>) {
  const lowerCase = name.toLowerCase();
  return ({ headers }: FastifyRequest) => {
    const value = headers[lowerCase];
    if (value === undefined) return undefined;
    // Node reads a header as Latin-1, which browsers send, but most clients send UTF-8.
    const bytes = Buffer.from(String(value), 'latin1');
    return parseInput(schema, isUtf8(bytes) ? bytes.toString() : value, [name]);
  };
}

const claimedSubject = headerReader('X-Keel-Subject', subjectHeader);
const claimedContext = headerReader('X-Keel-Context', contextHeader);
const envelopeId = headerReader('X-Keel-Budget-Envelope-Id', uuid);
const approvedPermitId = headerReader('X-Keel-Approved-Permit-Id', uuid);
const cacheLifetime = headerReader('X-Keel-Cache-Seconds', cacheSeconds);
export const idempotencyKeyOf = headerReader('Idempotency-Key', shortText);

/** What a request says of its circumstances, in its body and then in its header. */
export function contextOf(
  request: FastifyRequest,
  inBody: Attributes | null | undefined,
): Attributes | undefined {
  const inHeader = claimedContext(request);
  if (!inHeader && !inBody) return undefined;
  const { _keel, ...context } = { ...inBody, ...inHeader };
  assertRecordable('context', context);
  return context;
}

/** OpenAI's and Anthropic's fields for the end user. One that cannot be a subject's id is known by its hash. */
function endUserIn({ safety_identifier, user, metadata }: Attributes): string | undefined {
  const named = textAt(safety_identifier) || textAt(user) || textAt(objectAt(metadata).user_id);
  if (!named) return undefined;
  const isRecordable = shortText.safeParse(named).success && named.isWellFormed() && !named.includes('\0');
  return isRecordable ? named : `sha256:${hash('sha256', named)}`;
}

/**
 * Who is making a call, and on what terms.
 *
 * @param bodyDigest SHA-256 of the request's body
 * @param payload what is for the provider, if the caller wrote that itself
 */
export function callOrigin(
  { key }: KeyCaller,
  request: FastifyRequest,
  fields: z.infer<typeof keelFields>,
  bodyDigest: string,
  payload?: JsonDocument,
): CallOrigin {
  if ((fields.project_id ?? key.project_id) !== key.project_id)
    throw forbidden("project_id is not this key's project.");
  const { headers, url } = request;
  const claimed = claimedSubject(request) ?? fields.identity?.subject;
  const subject = subjectOf(key, claimed);
  if (subject.attributes) assertRecordable('identity.subject', subject);
  const budgetEnvelopeId = envelopeId(request);
  const identifying = [url, bodyDigest, subject, budgetEnvelopeId, forwardedValues(headers)];
  const context = contextOf(request, fields.context);
  return {
    requestId: request.id,
    key,
    subject,
    endUser: payload && !claimed && !boundSubject(key) ? endUserIn(payload.value) : undefined,
    context,
    parentPermitId: fields.metadata?.keel_parent_permit_id ?? null,
    sessionId: fields.metadata?.keel_session_id ?? undefined,
    budgetEnvelopeId,
    approvedPermitId: approvedPermitId(request),
    idempotencyKey: idempotencyKeyOf(request),
    cacheSeconds: cacheLifetime(request),
    headers,
    fingerprint: hash('sha256', JSON.stringify(context ? [...identifying, context] : identifying)),
  };
}
