import { isUtf8 } from 'node:buffer';
import { isJsonObject, type JsonObject } from '#evidence';
import type { Firewall } from '../../firewall/firewall.js';
import { isJson, jsonScalars } from '../../firewall/json-pieces.js';
import { withMasks, type Masked } from '../../firewall/masking.js';
import { TOOL_SERVER_LOGIN } from '../../firewall/origin.js';
import { redact, type Redaction } from '../../firewall/redact.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import type { Scrubber } from '../../platform/secrets/scrubber.js';
import type { Body } from './contents.js';
import { joinedEvents } from './joined-stream.js';

/** A reply is masked as it will be when its caller sends it back: as a turn of the model's. */
const [BEFORE_REPLY, AFTER_REPLY] = ['{"messages":[{"role":"assistant","content":', '}]}'];

/** Something that must not be stored cannot be taken out. */
class Unmaskable extends Error {}

const hasLogin = (tool: unknown) =>
  isJsonObject(tool) && Object.keys(tool).some((key) => TOOL_SERVER_LOGIN.has(key));

/** The firewall lets through what a provider logs in to a tool server with, but no reader needs it. */
function withoutLogins({ text, value }: JsonDocument): string {
  const lists = ['tools', 'mcp_servers'].filter((name) => [value[name]].flat().some(hasLogin));
  if (lists.length === 0) return text;
  const logins: Masked[] = [];
  for (const { path, literal } of jsonScalars(text))
    if (lists.includes(String(path[0])) && TOOL_SERVER_LOGIN.has(String(path[2])))
      logins.push({ path: [...path], inKey: false, spans: [[0, String(JSON.parse(literal)).length]] });
  return withMasks(text, logins);
}

/** The probabilities of a reply's tokens spell its text out again, in pieces that no detector knows. */
const withoutTokens = (key: string, value: unknown) => (/^(top_)?logprobs/.test(key) ? undefined : value);

/** All that is kept out of one call's capture. Each method throws rather than let any of it through. */
export class Masks {
  constructor(
    private readonly firewall: Firewall,
    private readonly redactions: readonly Redaction[],
    private readonly credentials: Scrubber,
  ) {}

  /** For a request that the firewall and the redaction rules have already passed. */
  sent(request: JsonDocument): string {
    return this.credentials.text(withoutLogins(request));
  }

  /** For a request that was refused, and so is as its caller wrote it. */
  refused(request: JsonDocument): string {
    const text = this.payload(request);
    return this.sent(text === request.text ? request : JsonDocument.parse(text));
  }

  /** A copy of anything that a reply says. */
  value<Value>(value: Value): Value {
    return JSON.parse(this.said(JSON.stringify(value))) as Value;
  }

  /** A reply that came in one piece, or the start of one. */
  whole(body: Body): Body {
    const bytes = this.credentials.bytes(body.bytes);
    const isText = /json|^text\//.test(body.mediaType) || isUtf8(bytes);
    if (!isText) return bytes === body.bytes ? body : masked(body, bytes);
    const text = bytes.toString();
    const json = isJson(text);
    const clean = json ? this.said(text) : this.value(text);
    if (clean === text) return bytes === body.bytes ? body : masked(body, bytes);
    const spellsTokens = json && /logprobs\w*":\s*[[{]/.test(clean);
    return masked(body, Buffer.from(spellsTokens ? JSON.stringify(JSON.parse(clean), withoutTokens) : clean));
  }

  /** A stream that needs a mask is kept as its joined events, since the secret may lie across several. */
  stream(body: Body, events: JsonObject[]): Body {
    const joined = JSON.stringify(joinedEvents(events), withoutTokens);
    const clean = this.said(joined);
    const apart = JSON.stringify(events);
    if (clean === joined && this.said(apart) === apart && this.credentials.bytes(body.bytes) === body.bytes)
      return body;
    return { ...masked(body, Buffer.from(clean)), mediaType: 'application/json' };
  }

  private said(json: string): string {
    const text = this.payload(JsonDocument.parse(BEFORE_REPLY + json + AFTER_REPLY));
    return this.credentials.text(text.slice(BEFORE_REPLY.length, -AFTER_REPLY.length));
  }

  private payload(payload: JsonDocument): string {
    const text = this.firewall.maskAll(payload);
    if (text === undefined) throw new Unmaskable();
    if (this.redactions.length === 0) return text;
    return redact(text === payload.text ? payload : JsonDocument.parse(text), this.redactions).text;
  }
}

export const masked = (body: Body, bytes: Buffer): Body => ({
  ...body,
  bytes,
  alterations: [...body.alterations, 'masked'],
});

export const withheld = (body: Body): Body => ({
  ...body,
  bytes: Buffer.alloc(0),
  alterations: ['withheld'],
});
