import { hash } from 'node:crypto';
import type { Verdict } from '#policy';
import { redact } from '../../firewall/redact.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import type { Attempt } from '../model-call.js';
import { encodeMultipart } from '../providers/multipart.js';

/** What goes to a provider. */
export interface Body {
  /** The text fields of a form, as JSON. */
  fields?: string;
  bytes: Buffer;
  digest: string;
  contentType: string;
}

function bodyUnder({ constraints, redactions }: Verdict, attempt: Attempt, model: string): Body {
  const masked = redactions && redact(attempt.payload, redactions);
  const given = masked?.count ? JsonDocument.parse(masked.text) : attempt.payload;
  const payload = attempt.protocol.govern(given, { model, outputCap: constraints?.max_output_tokens });
  if (!attempt.uploads)
    return { bytes: payload.bytes, digest: payload.digest, contentType: 'application/json' };
  const form = encodeMultipart(payload.value, attempt.uploads);
  return { ...form, fields: payload.text, digest: hash('sha256', form.bytes) };
}

/** An attempt's body under any verdict. A decision that is made again reuses it, if its edits are the same. */
export function governedBody(attempt: Attempt, model: string): (verdict: Verdict) => Body {
  let last: { cap: number | undefined; masks: string | undefined; body: Body } | undefined;
  return (verdict) => {
    const cap = verdict.constraints?.max_output_tokens;
    const masks = verdict.redactions && JSON.stringify(verdict.redactions);
    if (!last || last.cap !== cap || last.masks !== masks)
      last = { cap, masks, body: bodyUnder(verdict, attempt, model) };
    return last.body;
  };
}
