import { hash } from 'node:crypto';
import { writtenAt } from '../../ledger/sequence-at.js';
import type { Permit } from '../../permits/permit.js';
import type { TenantDb } from '../../platform/database/database.js';
import type { BodyName, CheckedBody } from './capture.schemas.js';
import type { Body } from './contents.js';

interface Closure {
  provider_response_digest_v1: string | null;
  client_response_digest_v1: string | null;
}

async function closureOf(db: TenantDb, { project_id, id, state }: Permit): Promise<Closure | undefined> {
  if (!state.closure_status) return undefined;
  const among = (sequence_number: number | { gte: number; lt: number }) =>
    db.chainEntry.findFirst({
      where: { project_id, sequence_number, resource_id: id, event_type: 'permit.closed' },
    });
  // It is nearly always the last that happened to the permit.
  let entry = await among(state.last_sequence_number);
  if (!entry && state.usage_reported_at)
    entry = await among(await writtenAt(db, project_id, state.usage_reported_at));
  return entry?.payload_json as Closure | undefined;
}

/** The digest of each body, as the permit and its closure sign them. */
export async function signedDigests(db: TenantDb, permit: Permit): Promise<Record<BodyName, string | null>> {
  const closure = await closureOf(db, permit);
  return {
    request: permit.signed.canonical_payload.final_request_hash,
    provider_reply: closure?.provider_response_digest_v1 ?? null,
    client_reply: closure?.client_response_digest_v1 ?? null,
  };
}

export function checked(
  { mediaType, bytes, size, alterations }: Body,
  signed_sha256: string | null,
): CheckedBody {
  const sha256 = hash('sha256', bytes);
  const unmatched = signed_sha256 === null ? 'unsigned' : alterations.length > 0 ? 'altered' : 'differs';
  const check = sha256 === signed_sha256 ? 'matches' : unmatched;
  return { media_type: mediaType, size_bytes: size, sha256, signed_sha256, check, alterations };
}
