import type { KeyCaller } from '../../identity/caller.js';
import type { ModelCall } from '../../models/model-call.js';
import { inferProtocol } from '../../models/providers/infer-protocol.js';
import { invalidRequest } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { freeForm, parseInput, shortText } from '../../platform/http/validation.js';
import { callOrigin, keelFields, withoutKeelFields } from '../call-origin.js';

const executeFields = keelFields.extend({
  provider: shortText.nullish().describe('Found from the model if left out.'),
  model: shortText.meta({ description: 'A model id or an alias.', examples: ['gpt-4o-mini'] }),
});

export const executeRequest = executeFields
  .extend({ input: freeForm.describe("The provider's own payload.") })
  .meta({ id: 'ExecuteRequest' });

/** Reads a request that wraps a provider's payload. */
export function executeCall(caller: KeyCaller, request: RawRequest): ModelCall {
  const body = JsonDocument.parse(request.body);
  const fields = parseInput(executeFields, body.value);
  const input = body.child('input');
  if (!input) throw invalidRequest('input', "expected an object in the provider's own shape");
  if (input.value.stream)
    throw invalidRequest('input.stream', 'is not available here; use POST /v1/executions or a proxy route');
  const payload = withoutKeelFields(input);
  return {
    ...callOrigin(caller, request, fields, body.digest, payload),
    surface: 'execute',
    wanted: {
      provider: fields.provider ?? null,
      model: fields.model,
      stream: false,
      bytes: body.bytes.length,
    },
    attempt: (provider, model) => ({
      protocol: inferProtocol(provider, payload.value, model),
      payload,
      at: 'input',
    }),
  };
}
