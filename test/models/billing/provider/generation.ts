import { json, text, total } from './blocks.js';
import { costOf } from './cost.js';
import { prose } from './prose.js';
import { refuse } from './refusal.js';

const SEARCH_RESULT_TOKENS = 3000;
const MOST_PIECES = 12;

export function checkLimits({ model, blocks, cap }) {
  if (cap > model.maxOutput) refuse(`The cap ${cap} is above this model's maximum of ${model.maxOutput}.`);
  if (total(blocks) > model.window) refuse(`The prompt is too long: ${total(blocks)} > ${model.window}.`);
}

function piecesOf(answer) {
  const size = Math.max(16, Math.ceil(answer.length / MOST_PIECES));
  return Array.from({ length: Math.ceil(answer.length / size) }, (_, n) =>
    answer.slice(n * size, (n + 1) * size),
  );
}

/**
 * Runs the model on a prompt: it reasons, answers, and then calls a tool, until the cap stops it.
 *
 * @param plan what it would do with no cap: `reasoning` and `answer` in tokens, or the answer's own ASCII `text`;
 * a `toolCall` of `{ name, input }`; and how many `searches` it makes if it may
 */
export function generate(prompt, plan, cache) {
  const { name, model, blocks, tier, choices = 1, mostSearches = 0, mostReasoning = Infinity } = prompt;
  const cap = prompt.cap ?? model.maxOutput;
  const wanted = {
    reasoning: model.reasons ? Math.min(plan.reasoning ?? 0, mostReasoning) : 0,
    answer: plan.text ? text(plan.text).tokens : (plan.answer ?? 20),
    toolCall: plan.toolCall ? json(plan.toolCall).tokens : 0,
  };
  const reasoning = Math.min(wanted.reasoning, cap);
  const answerTokens = Math.min(wanted.answer, cap - reasoning);
  const output = Math.min(cap, wanted.reasoning + wanted.answer + wanted.toolCall);
  const cut = output < wanted.reasoning + wanted.answer + wanted.toolCall;
  const answer = plan.text?.slice(0, answerTokens * 4) ?? prose(answerTokens, String(total(blocks)));

  const searches = Math.min(plan.searches ?? 0, mostSearches);
  const used = {
    // Google does not charge for what a search finds.
    input: total(blocks) + (model.vendor === 'google' ? 0 : searches * SEARCH_RESULT_TOKENS),
    audio: total(blocks, 'audio'),
    ...cache.use(name, model.minCached, blocks),
    ...prompt.cached,
    output: output * choices,
    reasoning: reasoning * choices,
    searches,
  };
  // OpenAI's older models write to the cache at no extra cost, and do not report it.
  if (!model.tiers[tier].write) used.write = 0;
  const toolCall = cut ? undefined : plan.toolCall;
  return { answer, pieces: piecesOf(answer), toolCall, cut, used, cost: costOf(model, tier, used) };
}
