import type { ModelFacts } from '../prices.js';
import type { Statements } from './catalogue-format.js';

/** The first rule of models.json gives every model the allowances, so the zeros here are never used. */
export function factsFrom(said: Statements): ModelFacts {
  return {
    contextWindow: said.context_window ?? null,
    maxOutputTokens: said.max_output_tokens ?? null,
    hiddenReasoning: said.hidden_reasoning ?? true,
    imageTokens: said.image_tokens ?? 0,
    pageTokens: said.page_tokens ?? 0,
    audioTokensPerSecond: said.audio_tokens_per_second ?? 0,
    toolPreambleTokens: said.tool_preamble_tokens ?? 0,
    alwaysIncurs: said.always_incurs ?? [],
    tokenizer: said.tokenizer,
    endpoints: said.endpoints,
    maker: said.maker,
    thinking: said.thinking,
    efforts: said.efforts,
    sampling: said.sampling,
    forcedToolChoice: said.forced_tool_choice,
    signedCalls: said.signed_calls,
    thinksUnasked: said.thinks_unasked,
    thinkingBudgets: said.thinking_budgets,
    maxTemperature: said.max_temperature,
    takes: said.takes ?? {},
  };
}
