import { hash } from 'node:crypto';
import { z } from 'zod';
import type { KeyCaller } from '../../identity/caller.js';
import type { ModelCall, Presenter } from '../../models/model-call.js';
import { ANTHROPIC, OPENAI } from '../../models/providers/catalogue.js';
import { inferProtocol } from '../../models/providers/infer-protocol.js';
import {
  encodeMultipart,
  isMultipart,
  parseMultipart,
  type Upload,
} from '../../models/providers/multipart.js';
import { protocolOf, type Provider } from '../../models/providers/provider.js';
import { objectAt } from '../../models/providers/reply-fields.js';
import { invalidRequest } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput, shortText } from '../../platform/http/validation.js';
import { callOrigin, keelFields, withoutKeelFields } from '../call-origin.js';
import { NotOffered } from '../compatible/attempt.js';
import { nativeReplies } from '../native-replies.js';
import { fallbacksOf, routingFields } from '../routing-fields.js';
import { addressed, dialectOf, type Endpoint } from './endpoints.js';
import { asJsonArray } from './json-array-stream.js';

const TAKE_ROUTING: readonly Provider[] = [OPENAI, ANTHROPIC];

export const proxyFields = keelFields.extend({ model: shortText, routing: routingFields.nullish() });

interface Body {
  document: JsonDocument;
  uploads?: Upload[];
  digest: string;
}

function readJson({ body }: RawRequest): Body {
  const document = JsonDocument.parse(body);
  return { document, digest: document.digest };
}

async function readForm(body: Buffer, contentType: string): Promise<Body> {
  const { fields, uploads } = await parseMultipart(body, contentType);
  // Not of the bytes as sent: a client that repeats a request picks a new boundary.
  return { document: fields, uploads, digest: hash('sha256', encodeMultipart(fields.value, uploads).bytes) };
}

function assertRoutable(provider: Provider, { routing, model }: z.infer<typeof proxyFields>): void {
  if (!routing) return;
  if (!TAKE_ROUTING.includes(provider))
    throw invalidRequest('routing', `is not available for ${provider.name}; use POST /v1/executions`);
  if ((routing.provider ?? provider.name) !== provider.name)
    throw invalidRequest('routing.provider', `must be ${provider.name} on this route`);
  if ((routing.model ?? model) !== model) throw invalidRequest('routing.model', 'must be the same as model');
}

/** Reads a request in a provider's own shape. Without an endpoint, the payload's shape decides. */
export async function proxyCall(
  caller: KeyCaller,
  request: RawRequest,
  provider: Provider,
  endpoint?: Endpoint,
): Promise<{ call: ModelCall; presenter: Presenter; payload: JsonDocument }> {
  const contentType = request.headers['content-type'];
  const { document, uploads, digest } =
    request.body && isMultipart(contentType) ? await readForm(request.body, contentType) : readJson(request);
  const inPath = endpoint?.inPath;
  const fields = parseInput(proxyFields, addressed(document, endpoint));
  assertRoutable(provider, fields);
  const { model } = fields;
  const payload = withoutKeelFields(document).with(inPath ? { stream: inPath.stream || undefined } : {});
  const protocol = endpoint?.protocol ?? inferProtocol(provider, payload.value, model, uploads);
  if (uploads && !protocol.takesUploads)
    throw invalidRequest('body', 'must be JSON for this operation, not a form');

  const call: ModelCall = {
    ...callOrigin(caller, request, fields, digest, payload),
    surface: 'proxy',
    wanted: {
      provider: provider.name,
      proxied: true,
      model,
      stream: payload.value.stream === true,
      bytes: request.body?.length ?? 0,
      ...fallbacksOf(fields.routing),
    },
    attempt(target) {
      const spoken = protocolOf(target, protocol.name);
      if (!spoken) throw new NotOffered(target, protocol);
      return { protocol: spoken, payload, uploads };
    },
  };
  const presenter = nativeReplies(protocol, dialectOf(provider, endpoint !== undefined));
  const wantsArray = inPath?.stream && objectAt(request.query).alt !== 'sse';
  return { call, payload, presenter: wantsArray ? asJsonArray(presenter) : presenter };
}
