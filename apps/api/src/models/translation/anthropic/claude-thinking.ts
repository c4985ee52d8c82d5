import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { partsOf } from '../conversation.js';
import { BUDGETS, budgetOf, effortOf } from '../fit/thinking.js';
import type { Prompt } from '../neutral.js';

/** The API requires a cap. This is for a model whose maximum is not known: every Claude model can write as much. */
const DEFAULT_ANSWER_TOKENS = 4096;
export const LEAST_BUDGET = 1024;

interface ClaudeThinking {
  maxTokens: number;
  thinking?: JsonObject;
  effort?: string;
}

/**
 * The newest models refuse a thinking block if anything before it has changed, as it has when a deferred tool is
 * added or another model took a turn. With this they leave the block out instead.
 */
export const LOOSE_BINDING = { block_binding: { prefix_mismatch_behavior: 'drop_block' } };

/** The budget is a part of the cap. One that does not fit leaves half of the cap for the answer. */
export const budgetWithin = (wanted: number, cap: number) =>
  Math.max(LEAST_BUDGET, wanted < cap ? wanted : Math.floor(cap / 2));

/** A model that thinks by a budget cannot always. */
export function canThink(
  { turns, toolChoice, maxOutputTokens = Infinity }: Prompt,
  facts: ModelFacts,
): boolean {
  if (facts.thinking !== 'budget') return true;
  const asked = turns.findLastIndex(({ role, parts }) => role === 'user' && parts[0]?.type !== 'tool_result');
  // The turn that began a tool loop must begin with its thinking, which it lacks if another model wrote it.
  const begun = turns.slice(asked + 1).find(({ role }) => role === 'assistant');
  const isForced = toolChoice === 'required' || typeof toolChoice === 'object';
  const isPrefilled = turns.at(-1)?.role === 'assistant';
  return (
    maxOutputTokens > LEAST_BUDGET &&
    !isForced &&
    !isPrefilled &&
    (begun?.parts[0]?.type ?? 'reasoning') === 'reasoning'
  );
}

/** How a Claude model is asked to think, at Anthropic or on Bedrock, and a cap with room for it. */
export function claudeThinking(prompt: Prompt, facts: ModelFacts): ClaudeThinking {
  const asked = askedOf(prompt, facts);
  const isBound = facts.takes.block_binding && partsOf(prompt.turns).some(({ type }) => type === 'reasoning');
  return isBound ? { ...asked, thinking: { type: 'adaptive', ...asked.thinking, ...LOOSE_BINDING } } : asked;
}

function askedOf({ thinking, maxOutputTokens }: Prompt, facts: ModelFacts): ClaudeThinking {
  const effort = thinking && effortOf(thinking);
  if (!thinking || effort === 'none') {
    return {
      maxTokens: maxOutputTokens ?? facts.maxOutputTokens ?? DEFAULT_ANSWER_TOKENS,
      thinking: thinking && { type: 'disabled' },
    };
  }
  const wanted = Math.max(LEAST_BUDGET, budgetOf(thinking) ?? BUDGETS.medium);
  const maxTokens = maxOutputTokens ?? facts.maxOutputTokens ?? wanted + DEFAULT_ANSWER_TOKENS;
  if (facts.thinking !== 'budget') {
    return {
      maxTokens,
      thinking: { type: 'adaptive', display: thinking.shown ? 'summarized' : undefined },
      effort: effort === 'minimal' ? 'low' : effort,
    };
  }
  return { maxTokens, thinking: { type: 'enabled', budget_tokens: budgetWithin(wanted, maxTokens) } };
}
