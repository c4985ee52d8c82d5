import type { JsonObject } from '#evidence';
import type { Capturable, Tapped } from '../../calls/capture/capturable.js';
import type { Part } from '../../calls/capture/capture.schemas.js';
import { unaltered, type Body } from '../../calls/capture/contents.js';
import { Masks, masked, withheld } from '../../calls/capture/masks.js';
import type { Copy } from '../../calls/capture/room.js';
import type { CapturedCall } from '../../calls/capture/store.js';
import type { Firewall } from '../../firewall/firewall.js';
import type { Redaction } from '../../firewall/redact.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { scrubberOf } from '../dispatch/upstream-reply.js';
import type { Prepared } from '../inspect/preparation.js';
import type { ModelCall } from '../model-call.js';
import type { Protocol } from '../providers/protocol.js';
import { objectsAt, parseReply, textAt } from '../providers/reply-fields.js';
import { SseSplitter } from '../providers/sse.js';
import { errorsIn, readRequest, readStream, readWholeReply } from './read-parts.js';
import { sessionNamedBy } from './session-names.js';

const JSON_TYPE = 'application/json';
/** A payload is held as text, as its parsed value, and as the bytes that were sent. */
const PAYLOAD_COPIES = 4;

function requestOf({ attempt, inspection, connection }: Prepared, permit: Tapped['permit'], masks: Masks) {
  const sent = permit.verdict.decision === 'deny' ? undefined : inspection.body(permit.verdict);
  const original = unaltered(sent?.bytes ?? attempt.payload.bytes, sent?.contentType ?? JSON_TYPE);
  try {
    const isAsGiven = original.bytes === attempt.payload.bytes;
    const payload = isAsGiven ? attempt.payload : JsonDocument.parse(sent?.fields ?? original.bytes);
    const text = sent ? masks.sent(payload) : masks.refused(payload);
    // Of a form that needs a mask, only the text fields are kept.
    if (text === payload.text && scrubberOf(connection).bytes(original.bytes) === original.bytes)
      return { body: original, payload: payload.value };
    return {
      body: { ...masked(original, Buffer.from(text)), mediaType: JSON_TYPE },
      payload: parseReply(text) ?? {},
    };
  } catch {
    return { body: withheld(original), payload: {} };
  }
}

/** Undefined unless it is a stream. */
function eventsIn({ bytes, mediaType }: Body, { streaming }: Protocol): JsonObject[] | undefined {
  const framing = streaming?.framing;
  const isFramed = framing && mediaType.startsWith(framing.mediaType);
  if (!isFramed && !mediaType.startsWith('text/event-stream')) {
    // Gemini can stream as one JSON list.
    const isList = mediaType.startsWith(JSON_TYPE) && bytes.toString('latin1', 0, 1) === '[';
    return isList ? objectsAt(JSON.parse(bytes.toString())) : undefined;
  }
  const splitter = isFramed ? framing.splitter() : new SseSplitter();
  const frames = splitter.push(bytes);
  const rest = bytes.subarray(frames.reduce((sum, frame) => sum + frame.bytes.length, 0));
  // What is no event, such as a comment or the piece at which a stream broke, may hold a secret too.
  const unread = (piece: Buffer) =>
    /^\s*(data: ?\[DONE\])?\s*$/.test(piece.toString()) ? [] : [{ unread: piece.toString() }];
  const events = frames.flatMap((frame) =>
    Object.keys(frame.json).length > 0 ? [frame.json] : unread(frame.bytes),
  );
  return [...events, ...splitter.end().map(({ json }) => json), ...unread(rest)];
}

function replyOf(
  copy: Copy,
  protocol: Protocol,
  masks: Masks,
  refused = false,
): { body: Body; parts: Part[] } {
  const original = copy.body;
  try {
    const events = eventsIn(original, protocol);
    const body = events ? masks.stream(original, events) : masks.whole(original);
    const json = events ? undefined : parseReply(original.bytes.toString());
    const parts = events ? readStream(events) : json ? readWholeReply(json) : [];
    const said = [...parts, ...errorsIn(events ?? (json ? [json] : []), refused)];
    // Parts are joined in their own way, so they may show a secret that the body's pieces did not.
    const clean = masks.value(said);
    const hidesOne = body === original && JSON.stringify(clean) !== JSON.stringify(said);
    return { body: hidesOne ? withheld(original) : body, parts: clean };
  } catch {
    return { body: withheld(original), parts: [] };
  }
}

/** Masks one attempt at a model call, and reads it as a conversation. */
function capturedAttempt(
  prepared: Prepared,
  { permit, began, ending, providerReply, clientReply }: Tapped,
  firewall: Firewall,
  redactions: readonly Redaction[],
): CapturedCall {
  const { attempt, connection } = prepared;
  const { protocol } = attempt;
  const masks = new Masks(firewall, redactions, scrubberOf(connection));
  const request = requestOf(prepared, permit, masks);
  const provided = providerReply && replyOf(providerReply, protocol, masks, (ending?.statusCode ?? 0) >= 400);
  const isRelayed =
    providerReply?.size === clientReply?.size &&
    providerReply?.mediaType === clientReply?.mediaType &&
    clientReply &&
    providerReply?.bytes.equals(clientReply.bytes);
  const given = isRelayed ? provided : clientReply && replyOf(clientReply, protocol, masks);

  const isError = ({ type }: Part) => type === 'error';
  const answered = provided?.parts ?? [];
  // Keel words a refusal, a timeout or a broken stream itself.
  const ownErrors = answered.some(isError) ? [] : (given?.parts.filter(isError) ?? []);
  return {
    permit,
    began,
    bodies: { request: request.body, provider_reply: provided?.body, client_reply: given?.body },
    asked: readRequest(protocol.name, request.payload),
    answered: [...answered, ...ownErrors],
    replyId: protocol.name === 'openai.responses' ? (ending?.providerResponseId ?? undefined) : undefined,
    continues: textAt(request.payload.previous_response_id) || undefined,
  };
}

export function capturable(call: ModelCall, prepared: Prepared): Capturable {
  const { payload, uploads = [] } = prepared.attempt;
  return {
    session: sessionNamedBy(call, payload.value),
    bytes: uploads.reduce((sum, { bytes }) => sum + 2 * bytes.length, PAYLOAD_COPIES * payload.text.length),
    read: (...given) => capturedAttempt(prepared, ...given),
  };
}
