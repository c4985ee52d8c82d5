import { isJsonObject, type JsonObject } from '#evidence';
import type { Capturable } from '../calls/capture/capturable.js';
import type { Part } from '../calls/capture/capture.schemas.js';
import { unaltered, type Body } from '../calls/capture/contents.js';
import { Masks, withheld } from '../calls/capture/masks.js';
import type { Copy } from '../calls/capture/room.js';
import { sessionOf } from '../calls/capture/session-names.js';
import type { CallOrigin } from '../calls/origin.js';
import { JsonDocument } from '../platform/http/json-document.js';
import type { Scrubber } from '../platform/secrets/scrubber.js';
import type { Inspected } from './inspection.js';
import { argumentsOf, paramsOf } from './request.js';

/** Arguments are held as text, as their parsed value, and as the bytes that were sent. */
const ARGUMENT_COPIES = 4;

/** A body with its masks, and what it then says. One that is cut short says nothing. */
function read(original: Body, masks: Masks): { body: Body; json: JsonObject } {
  let body;
  try {
    body = masks.whole(original);
  } catch {
    return { body: withheld(original), json: {} };
  }
  const json: unknown = original.alterations.includes('cut') ? {} : JSON.parse(body.bytes.toString());
  return { body, json: isJsonObject(json) ? json : {} };
}

/** Each piece of a tool's result, a resource's contents or a prompt's messages. */
function partsOf({ result, error }: JsonObject, tool: string): Part[] {
  if (isJsonObject(error)) return [{ role: 'tool', type: 'error', text: String(error.message), tool }];
  if (!isJsonObject(result)) return [];
  const pieces = [result.content ?? result.contents ?? result.messages ?? []].flat().filter(isJsonObject);
  if (pieces.length === 0 && result.structuredContent !== undefined)
    pieces.push({ text: JSON.stringify(result.structuredContent) });
  return pieces.map((piece): Part => {
    const inner = piece.content ?? piece.resource;
    const { text, type, mimeType } = isJsonObject(inner) ? inner : piece;
    if (typeof text === 'string')
      return { role: 'tool', type: result.isError ? 'error' : 'tool_result', text, tool };
    return { role: 'tool', type: 'other', text: [type, mimeType].filter(Boolean).join(' '), tool };
  });
}

/** A request to an MCP server reads as a model's call of a tool, and that tool's result. */
export function capturable(origin: CallOrigin, inspected: Inspected, scrubber: Scrubber): Capturable {
  const { request, facts } = inspected;
  const asAsked = JsonDocument.of(paramsOf(request, argumentsOf(request), false));
  const tool = request.method === 'tools/call' ? facts.model : `${request.server} ${request.method}`;
  return {
    session: sessionOf(origin, [['mcp-session-id', origin.headers['mcp-session-id']]]),
    bytes: ARGUMENT_COPIES * asAsked.text.length,
    read({ permit, began, providerReply, clientReply }, firewall, redactions) {
      const masks = new Masks(firewall, redactions, scrubber);
      const params = permit.verdict.decision === 'deny' ? asAsked : inspected.params(permit.verdict);
      const readCopy = (copy: Copy | undefined) => copy && read(copy.body, masks);
      const asked = read(unaltered(params.bytes, 'application/json'), masks);
      const [provided, given] = [readCopy(providerReply), readCopy(clientReply)];
      const text = JSON.stringify(
        request.method === 'tools/call' ? (asked.json.arguments ?? {}) : asked.json,
      );
      // Keel words a refusal, a failure or a withheld result itself.
      const told = partsOf(given?.json ?? {}, tool);
      return {
        permit,
        began,
        wasAskedFor: request.method === 'tools/call' && !sessionOf(origin),
        bodies: { request: asked.body, provider_reply: provided?.body, client_reply: given?.body },
        asked: [{ role: 'assistant', type: 'tool_call', text, tool }],
        answered: told.length > 0 ? told : partsOf(provided?.json ?? {}, tool),
      };
    },
  };
}
