import { NO_USAGE } from '../../budgets/prices.js';
import { NO_CHARGE, type Metered } from '../../models/cost/meter.js';
import type { Answer, Execution, Presenter, StreamWriter } from '../../models/model-call.js';
import type { WireError } from '../../models/providers/dialects.js';
import { errorIn } from '../../models/providers/error-bodies.js';
import type { Output } from '../../models/providers/protocol.js';
import { objectAt, textAt } from '../../models/providers/reply-fields.js';
import { sseEvent } from '../../models/providers/sse.js';
import { budgetsOf } from '../../permits/permit-reply.js';
import { jsonReply } from '../http-sink.js';
import { refusalOf } from '../refusal.js';
import type { Envelope } from './envelope.schemas.js';

const NOTHING_USED: Metered = { usage: NO_USAGE, charge: NO_CHARGE };
const RETRY_HEADERS = ['retry-after', 'retry-after-ms', 'x-should-retry'];
const UNITS: Record<string, string> = {
  images: 'image',
  seconds: 'second',
  characters: 'character',
  web_searches: 'search',
};

type Result = Pick<Envelope, 'status' | 'status_code' | 'error' | 'permit'> & {
  metered: Metered;
  output?: Output;
};

const executionId = ({ permit }: Execution) => `exec_${permit.request_id}`;

function outputOf({ texts = [], toolCalls = [], embeddings }: Output): Envelope['output'] {
  const role = 'assistant' as const;
  return {
    content: [
      ...texts.map((text) => ({ type: 'text' as const, role, text })),
      ...toolCalls.map((call) => ({ type: 'tool_call' as const, role, ...call })),
    ],
    embeddings,
  };
}

function usageOf({ usage, charge }: Metered): Envelope['usage'] {
  const { inputTokens, outputTokens, costMicros, estimated } = charge;
  const quantities = Object.entries(usage) as [string, number][];
  return {
    input_tokens: inputTokens,
    output_tokens: outputTokens,
    total_tokens: inputTokens + outputTokens,
    cost_usd_micros: costMicros,
    estimated_final: estimated,
    metrics: quantities
      .filter(([, quantity]) => quantity > 0)
      .map(([meter, quantity]) => ({
        meter,
        unit: UNITS[meter] ?? 'token',
        quantity,
        estimated,
        metadata: {},
      })),
  };
}

function envelope(execution: Execution, { metered, output, ...result }: Result): Envelope {
  const { permit } = execution;
  const { verdict, created_at } = permit;
  const { alias, ...routing } = execution.routing;
  const { decision } = permit.state;
  const now = new Date();
  return {
    id: executionId(execution),
    object: 'execution',
    created_at: created_at.toISOString(),
    ...result,
    output: output ? outputOf(output) : null,
    output_assets: (output?.assets ?? []).map(({ type, mimeType, uri }, index) => ({
      asset_id: `asset_${permit.request_id}_${index}`,
      type,
      mime_type: mimeType,
      uri,
    })),
    routing,
    governance: {
      permit_id: permit.id,
      decision,
      reason: decision === 'allow' ? 'ok' : verdict.reason_code,
      actions: decision === 'allow' ? [] : [{ type: decision, message: verdict.message }],
      constraints: verdict.constraints,
      budgets: budgetsOf(verdict),
    },
    usage: usageOf(metered),
    timing: {
      started_at: created_at.toISOString(),
      completed_at: now.toISOString(),
      duration_ms: Math.max(0, now.getTime() - created_at.getTime()),
    },
    resolved:
      permit.surface === 'execute' ? { provider: permit.provider, model: permit.model, alias } : undefined,
  };
}

const completed = (metered: Metered, output: Output): Result => ({
  status: 'completed',
  status_code: 200,
  error: null,
  metered,
  output,
});

const failed = (
  metered: Metered,
  { code, message }: Pick<WireError, 'code' | 'message'>,
  more = {},
): Result => ({
  status: 'failed',
  status_code: 502,
  error: { code, message, stage: 'dispatch', ...more },
  metered,
});

function providerError(answer: Answer): Result {
  const error = errorIn(answer.json);
  const { message, code, type, status } = objectAt(error);
  const reason = textAt(message ?? error).slice(0, 1000);
  return failed(
    answer,
    {
      code: 'upstream_error',
      message: `The provider answered ${answer.status}${reason ? `: ${reason}` : '.'}`,
    },
    { status_code: answer.status, provider_code: textAt(code) || textAt(type ?? status) || undefined },
  );
}

/** The envelope's own status is always 502, which clients retry unless they are told what the provider said. */
function retryAdvice({ status, headers, fault }: Answer): Record<string, string> {
  // The providers' own clients repeat a 409.
  const incurable = fault?.blame !== 'provider' && status !== 409;
  const said = Object.entries(headers).filter(([name]) => RETRY_HEADERS.includes(name));
  return { ...(incurable && { 'x-should-retry': 'false' }), ...Object.fromEntries(said) };
}

function events(execution: Execution): StreamWriter {
  const id = executionId(execution);
  let text = '';
  let opening = sseEvent({ id }, 'execution.started');
  const opened = (rest: string) => {
    const all = opening + rest;
    opening = '';
    return all;
  };
  return {
    frame(frame, reader) {
      const delta = reader.textOf(frame);
      text += delta;
      return opened(
        delta && sseEvent({ delta: { type: 'output_text_delta', text: delta } }, 'content.delta'),
      );
    },
    end(end) {
      const last =
        end.state === 'complete'
          ? sseEvent(envelope(execution, completed(end, { texts: [text] })), 'execution.completed')
          : sseEvent(envelope(execution, failed(end, end.error, end.error.details)), 'execution.error');
      return opened(last + sseEvent({ id, object: 'execution.done' }, 'done'));
    },
  };
}

const reply = (execution: Execution, result: Result) =>
  jsonReply(result.status_code, envelope(execution, result));

/** Words every result as the execution envelope. */
export const envelopeReplies: Presenter = {
  refused(execution) {
    const { error, beside } = refusalOf(execution.permit, 'denied');
    const { status: status_code, code, message, details } = error;
    const denial = { code, message, stage: 'permit', details } as const;
    return reply(execution, {
      status: 'denied',
      status_code,
      error: denial,
      ...beside,
      metered: NOTHING_USED,
    });
  },
  answered(execution, answer) {
    if (answer.fault) {
      const failure = reply(execution, providerError(answer));
      return { ...failure, headers: { ...retryAdvice(answer), ...failure.headers } };
    }
    const raw = {
      mediaType: answer.headers['content-type'] ?? 'application/octet-stream',
      body: answer.body,
    };
    return reply(execution, completed(answer, execution.attempt.protocol.readOutput(answer.json, raw)));
  },
  failed: (execution, error, metered) => reply(execution, failed(metered, error)),
  stream: events,
};
