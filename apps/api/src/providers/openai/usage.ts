import type { JsonObject } from '#evidence';
import type { Usage } from '../../budgets/prices.js';
import { carve, count, objectAt } from '../reply-fields.js';

/** Reads a usage block. The endpoints differ only in what they call the two totals. */
export function bucketsOf(usage: JsonObject, inputField: string, outputField: string): Usage {
  const allInput = count(usage[inputField]);
  // xAI reports reasoning beside its output, and the others inside it. The total tells which.
  const allOutput = Math.max(count(usage[outputField]), count(usage.total_tokens) - allInput);
  const read = objectAt(usage[`${inputField}_details`] ?? usage.input_token_details);
  const generated = objectAt(usage[`${outputField}_details`]);
  const inputs = carve(allInput, {
    cache_read: read.cached_tokens,
    cache_write: read.cache_write_tokens,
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
