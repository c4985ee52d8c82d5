import { hash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { CallOrigin } from '../../calls/origin.js';
import type { KeyCaller } from '../../identity/caller.js';
import { subjectOf } from '../../identity/subject.js';
import type { ModelCall } from '../../models/model-call.js';
import { FORWARDED_HEADERS } from '../../models/providers/caller-headers.js';
import { inferProtocol } from '../../models/providers/infer-protocol.js';
import { assertRecordable } from '../../permits/permit-request.js';
import { ApiError, forbidden, invalidRequest } from '../../platform/errors.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput } from '../../platform/http/validation.js';
import { contextOf, withoutKeelFields } from '../call-origin.js';
import { jobFields, type JobFields } from './jobs.schemas.js';

/** As on POST /v1/permits. Only the payload may be as large as a provider allows. */
const MAX_FIELDS_BYTES = 1024 * 1024;

export interface JobRequest extends JobFields {
  body: JsonDocument;
  payload: JsonDocument;
}

export function parseJobRequest(bytes: Buffer | undefined): JobRequest {
  const body = JsonDocument.parse(bytes);
  const { provider_payload, ...rest } = body.value;
  if (Buffer.byteLength(JSON.stringify(rest)) > MAX_FIELDS_BYTES) {
    const message = `body: has more than ${MAX_FIELDS_BYTES} bytes outside provider_payload`;
    throw new ApiError(413, 'request_too_large', message, { field: 'body' });
  }
  const fields = parseInput(jobFields, rest);
  const payload = body.child('provider_payload');
  if (!payload) throw invalidRequest('provider_payload', "expected an object in the provider's own shape");
  if (payload.value.stream)
    throw invalidRequest('provider_payload.stream', 'is not available for a job; leave it out');
  return { ...fields, body, payload: withoutKeelFields(payload) };
}

/** Who submitted a job, as plain data that a worker in another process can be given. */
export function jobOrigin(
  { key }: KeyCaller,
  request: FastifyRequest,
  { permit, context, body }: JobRequest,
): CallOrigin {
  if (permit.project_id !== key.project_id) throw forbidden("permit.project_id is not this key's project.");
  const headers = Object.fromEntries(FORWARDED_HEADERS.map((name) => [name, request.headers[name]]));
  return {
    requestId: request.id,
    key: { id: key.id, project_id: key.project_id, derived: key.derived },
    subject: subjectOf(key, permit.subject),
    context: contextOf(request, { ...permit.context, ...context }),
    parentPermitId: permit.parent_permit_id ?? null,
    sessionId: permit.session_id ?? undefined,
    budgetEnvelopeId: permit.budget_envelope_id ?? undefined,
    headers,
    fingerprint: hash(
      'sha256',
      JSON.stringify([body.digest, key.id, headers, ...[request.headers['x-keel-context'] ?? []].flat()]),
    ),
  };
}

/** The same call whenever it is built, so that the worker sends the bytes that the permit signed. */
export function jobCall(origin: CallOrigin, { permit, body, payload }: JobRequest): ModelCall {
  const { attributes, ...resource } = permit.resource;
  // Attributes are signed into evidence. `inputs` may hold a prompt, and the path of a URL a token.
  const { inputs, callback_url, ...attrs } = attributes;
  const stated = {
    action: permit.action,
    resource,
    attrs: {
      ...attrs,
      ...(callback_url && { callback_url: `${new URL(callback_url).origin}/` }),
      ...(permit.custom_metadata && { custom_metadata: permit.custom_metadata }),
      execution_mode: 'async',
    },
  };
  assertRecordable('permit', [origin.subject, origin.context, stated]);
  return {
    ...origin,
    surface: 'jobs',
    wanted: { provider: attrs.provider ?? null, model: attrs.model, stream: false, bytes: body.bytes.length },
    stated,
    attempt: (provider, model) => ({
      protocol: inferProtocol(provider, payload.value, model),
      payload,
      at: 'provider_payload',
    }),
  };
}
