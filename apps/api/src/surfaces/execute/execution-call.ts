import type { KeyCaller } from '../../identity/caller.js';
import type { ModelCall } from '../../models/model-call.js';
import { compose } from '../../models/providers/compose.js';
import { objectAt } from '../../models/providers/reply-fields.js';
import { invalidRequest } from '../../platform/errors.js';
import type { RawRequest } from '../../platform/http/fastify.js';
import { JsonDocument } from '../../platform/http/json-document.js';
import { parseInput, parseUnstored } from '../../platform/http/validation.js';
import { callOrigin } from '../call-origin.js';
import { fallbacksOf } from '../routing-fields.js';
import { recordedFields, taskFields } from './execution-request.js';
import { toTask } from './execution-task.js';

/** Fields of the other routes. Ignoring one would make a call that its caller did not mean. */
const MISPLACED = {
  provider: 'routing.provider',
  model: 'routing.model',
  stream: 'mode',
  max_tokens: 'parameters.max_output_tokens',
};

/** Reads a request that is in no provider's shape. */
export function executionCall(caller: KeyCaller, request: RawRequest): ModelCall {
  const body = JsonDocument.parse(request.body);
  for (const [field, place] of Object.entries(MISPLACED))
    if (body.value[field] != null) throw invalidRequest(field, `is given as ${place} on this route`);
  const fields = parseUnstored(taskFields, body.value);
  const { routing, ...ours } = parseInput(recordedFields, body.value);
  const task = toTask(fields);
  const stream = fields.mode === 'stream';
  return {
    ...callOrigin(caller, request, ours, body.digest),
    surface: 'executions',
    wanted: {
      provider: routing?.provider ?? null,
      model: routing?.model ?? null,
      operation: task.operation,
      stream,
      bytes: body.bytes.length,
      ...fallbacksOf(routing),
    },
    attempt(provider, model, facts) {
      const attempt = compose(
        task,
        provider,
        model,
        facts,
        objectAt(fields.provider_options?.[provider.name]),
      );
      return {
        ...attempt,
        operation: task.operation,
        payload: attempt.payload.with({ stream: stream || undefined }),
      };
    },
  };
}
