import { isJsonObject, type JsonObject } from '#evidence';
import type { Usage } from '../../../budgets/prices.js';
import { carve, count, objectAt } from '../reply-fields.js';

/** Reads a usage block. The endpoints differ only in what they call the two totals. */
export function bucketsOf(usage: JsonObject, inputField: string, outputField: string): Usage {
  const allInput = count(usage[inputField]);
  // xAI reports reasoning beside its output, and the others inside it. The total tells which.
  const allOutput = Math.max(count(usage[outputField]), count(usage.total_tokens) - allInput);
  const read = objectAt(usage[`${inputField}_details`] ?? usage.input_token_details);
  const generated = objectAt(usage[`${outputField}_details`]);
  const inputs = carve(allInput, {
    // DeepSeek, Kimi and Qwen have their own names for these.
    cache_read: count(read.cached_tokens) || (usage.prompt_cache_hit_tokens ?? usage.cached_tokens),
    cache_write: read.cache_write_tokens ?? read.cache_creation_input_tokens,
    input_audio: read.audio_tokens,
    input_image: read.image_tokens,
  });
  const outputs = carve(allOutput, {
    reasoning: generated.reasoning_tokens,
    output_audio: generated.audio_tokens,
  });
  return {
    input: inputs.rest,
    cache_read: inputs.cache_read,
    cache_write: inputs.cache_write,
    cache_write_1h: 0,
    input_audio: inputs.input_audio,
    input_image: inputs.input_image,
    output: outputs.rest,
    reasoning: outputs.reasoning,
    output_audio: outputs.output_audio,
  };
}

/** The uses of hosted tools, if a usage block counts them. Each server has its own words for them. */
export function reportedFees(usage: JsonObject): Partial<Usage> | undefined {
  const xai = usage.server_side_tool_usage_details;
  if (isJsonObject(xai))
    return {
      web_searches: count(xai.web_search_calls),
      x_searches: count(xai.x_search_calls),
      file_searches: count(xai.file_search_calls) + count(xai.document_search_calls),
      code_sessions: count(xai.code_interpreter_calls),
    };
  const searches =
    objectAt(usage.server_tool_use ?? usage.server_tool_use_details).web_search_requests ??
    usage.num_search_queries;
  if (typeof searches === 'number') return { web_searches: count(searches) };
  return count(usage.num_sources_used) > 0 ? { web_searches: count(usage.num_sources_used) } : undefined;
}
