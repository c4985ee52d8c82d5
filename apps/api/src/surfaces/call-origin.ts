import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { GovernedCall } from '../executions/governed-call.js';
import type { KeyCaller } from '../identity/caller.js';
import type { Access } from '../identity/route.js';
import { subjectOf, subjectSchema } from '../identity/subject.js';
import { forbidden } from '../platform/errors.js';
import { parseInput, uuid } from '../platform/http/validation.js';

export const GOVERNED_CALL: Access = { scopes: ['client', 'agent'], checkedByLedger: true };

/** The fields of a body that are addressed to Keel, and never reach a provider. */
export const keelFields = z.object({
  project_id: uuid.nullish(),
  identity: z.object({ subject: subjectSchema.optional() }).nullish(),
});

const subjectHeader = z
  .string()
  .regex(/^[^:]+:.+$/, { error: 'expected <type>:<id>, such as user:42' })
  .transform((text) => ({ type: text.slice(0, text.indexOf(':')), id: text.slice(text.indexOf(':') + 1) }))
  .pipe(subjectSchema)
  .optional();

/** Who is making a call, and under which request id. */
export function callOrigin(
  { key }: KeyCaller,
  request: FastifyRequest,
  fields: z.infer<typeof keelFields>,
): Pick<GovernedCall, 'requestId' | 'key' | 'subject'> {
  if ((fields.project_id ?? key.project_id) !== key.project_id)
    throw forbidden("project_id is not this key's project.");
  const claimed =
    parseInput(subjectHeader, request.headers['x-keel-subject'], ['X-Keel-Subject']) ??
    fields.identity?.subject;
  return { requestId: request.id, key, subject: subjectOf(key, claimed) };
}
