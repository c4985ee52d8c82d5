// An attempt in the words of OpenTelemetry's conventions for GenAI and for MCP.
import type { Attributes } from '@opentelemetry/api';
import type { FinishedAttempt } from '../../calls/attempt-channel.js';
import { askedOfServer, type Asked } from './tool-request.js';

/** Where the GenAI conventions have a name of their own. */
const OPERATION_NAMES = new Map([
  ['generate.text', 'chat'],
  ['embed.text', 'embeddings'],
]);
const PROVIDER_NAMES = new Map([
  ['google', 'gcp.gemini'],
  ['xai', 'x_ai'],
  ['bedrock', 'aws.bedrock'],
  ['azure', 'azure.ai.openai'],
  ['mistral', 'mistral_ai'],
]);

interface SpanTerms {
  name: string;
  attributes: Attributes;
}

function modelSpan({ permit, ending }: FinishedAttempt): SpanTerms {
  const own = String(permit.signed.canonical_payload.operation);
  const operation = OPERATION_NAMES.get(own) ?? own;
  return {
    name: `${operation} ${permit.model}`,
    attributes: {
      'gen_ai.operation.name': operation,
      'gen_ai.provider.name': PROVIDER_NAMES.get(permit.provider) ?? permit.provider,
      'gen_ai.request.model': permit.model,
      'gen_ai.response.id': ending?.providerResponseId ?? undefined,
      'gen_ai.usage.input_tokens': ending?.charge.inputTokens,
      'gen_ai.usage.output_tokens': ending?.charge.outputTokens,
    },
  };
}

function toolSpan({ method, server, name, exists }: Asked): SpanTerms {
  return {
    name: name !== undefined && exists ? `${method} ${name}` : method,
    attributes: {
      'mcp.method.name': method,
      ...(method === 'tools/call' && { 'gen_ai.operation.name': 'execute_tool', 'gen_ai.tool.name': name }),
      ...(method === 'prompts/get' && { 'gen_ai.prompt.name': name }),
      'keel.mcp.server': server,
    },
  };
}

function errorTypeOf({ ending }: FinishedAttempt): string | undefined {
  if (ending?.failure?.cause === 'tool_error') return 'tool_error';
  return ending?.status === 'closed' ? undefined : ending?.status;
}

export function spanTermsOf(attempt: FinishedAttempt): SpanTerms {
  const { permit, ending } = attempt;
  const request = askedOfServer(permit);
  const { name, attributes } = request ? toolSpan(request) : modelSpan(attempt);
  return {
    name,
    attributes: {
      ...attributes,
      'error.type': errorTypeOf(attempt),
      'keel.project_id': permit.project_id,
      'keel.request_id': permit.request_id,
      'keel.permit_id': permit.id,
      'keel.decision': permit.verdict.decision,
      'keel.reason_code': permit.verdict.reason_code,
      'keel.cost_usd_micros': ending?.charge.costMicros ?? undefined,
    },
  };
}
