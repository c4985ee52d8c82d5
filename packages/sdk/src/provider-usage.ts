import { asObject, asText, type JsonObject } from './api.js';
import type { UsageReport } from './clients/permits.js';

/** A total and its parts, for each shape of reply. The first shape whose first name is present applies. */
const SHAPES = [
  // OpenAI chat and embeddings, and xAI, whose total counts reasoning that completion_tokens leaves out.
  { input: ['prompt_tokens'], output: ['completion_tokens'], total: 'total_tokens' },
  // OpenAI Responses, and Anthropic, which reports cache use beside input_tokens.
  {
    input: ['input_tokens', 'cache_creation_input_tokens', 'cache_read_input_tokens'],
    output: ['output_tokens'],
    total: 'total_tokens',
  },
  {
    input: ['promptTokenCount', 'toolUsePromptTokenCount'],
    output: ['candidatesTokenCount', 'thoughtsTokenCount'],
    total: 'totalTokenCount',
  },
] as const;

const sum = (usage: JsonObject, names: readonly string[]) =>
  names.reduce((total, name) => total + (typeof usage[name] === 'number' ? usage[name] : 0), 0);

/** The usage report for a reply of OpenAI, Anthropic, Google or xAI. Its receipt holds none of the reply's text. */
export function usageReportOf(reply: unknown): UsageReport {
  const fields = asObject(reply);
  const usage = asObject(fields.usage ?? fields.usageMetadata);
  const shape = SHAPES.find(({ input }) => typeof usage[input[0]] === 'number');
  const id = asText(fields.id ?? fields.responseId ?? fields._request_id);
  if (!shape || !id)
    throw new Error("The call's result has no provider id and token usage. Pass the `usage` option.");
  const input = sum(usage, shape.input);
  return {
    actual_input_tokens: input,
    actual_output_tokens: Math.max(sum(usage, shape.output), sum(usage, [shape.total]) - input),
    verification: {
      method: 'provider_receipt',
      provider_request_id: id,
      receipt_json: { id, model: asText(fields.model ?? fields.modelVersion), usage },
    },
  };
}
