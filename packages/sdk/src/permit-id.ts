import { asObject, asText } from './api.js';

// A symbol stays out of JSON, yet survives the copies that the official SDKs' parsing helpers make.
const PERMIT_ID = Symbol.for('keel.permitId');
const HEADER = 'x-keel-permit-id';

/** Records on a reply the permit that its headers name. */
export function withPermitId<Reply>(reply: Reply, headers: Headers): Reply {
  const id = headers.get(HEADER);
  return id && typeof reply === 'object' && reply !== null
    ? Object.assign(reply, { [PERMIT_ID]: id })
    : reply;
}

/**
 * The id of the permit behind a wrapper's or the proxy's reply, stream, `Response` or error.
 *
 * @example
 * const reply = await openai.chat.completions.create({ model, messages });
 * const permit = await keel.permits.get(permitIdOf(reply)!);
 */
export function permitIdOf(reply: unknown): string | undefined {
  if (typeof reply !== 'object' || reply === null) return undefined;
  const {
    [PERMIT_ID]: recorded,
    permitId,
    headers,
    sdkHttpResponse,
    response,
  } = reply as Record<PropertyKey, unknown>;
  const inHeaders = headers instanceof Headers ? headers.get(HEADER) : asObject(headers)[HEADER];
  return asText(recorded ?? permitId ?? inHeaders) ?? permitIdOf(sdkHttpResponse ?? response);
}
