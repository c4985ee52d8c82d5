import { isJsonObject, type JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { count, objectAt, objectsAt, textAt } from '../../providers/reply-fields.js';
import { LEAST_BUDGET, LOOSE_BINDING, budgetWithin } from '../anthropic/claude-thinking.js';
import { anthropicCodec } from '../anthropic/codec.js';
import { ClaudeSchemas, hasOpenObject } from '../fit/schemas.js';
import { BUDGETS, NO_THINKING, canStopThinking, effortOf, nearestEffort } from '../fit/thinking.js';
import { blocksOf, isThinking, mendHistory } from './anthropic-history.js';
import { effortAt, replacing, type Changes, type FitInPlace } from './changes.js';

const EFFORT = 'output_config.effort';
const BUDGET = 'thinking.budget_tokens';
const OFF = { type: 'disabled' };

const capOf = (changes: Changes) => count(changes.at('max_tokens')) || Infinity;
const isForced = (changes: Changes) => ['any', 'tool'].includes(textAt(changes.at('tool_choice.type')));

/** The same conditions as in `canThink`, on a request as it is written. */
function takesBudget(changes: Changes): boolean {
  const messages = objectsAt(changes.at('messages'));
  const isResult = (message: JsonObject | undefined) =>
    message && blocksOf(message)[0]?.type === 'tool_result';
  const asked = messages.findLastIndex(
    (message, index) => message.role === 'user' && !isResult(message) && !isResult(messages[index - 1]),
  );
  const [first] = messages
    .slice(asked + 1)
    .flatMap((each) => (each.role === 'assistant' ? blocksOf(each) : []));
  return capOf(changes) > LEAST_BUDGET && !isForced(changes) && (!first || isThinking(first));
}

function fitBudget(changes: Changes): void {
  const { type, display } = objectAt(changes.at('thinking'));
  if (type !== 'enabled' && type !== 'adaptive') return;
  const cap = capOf(changes);
  if (!takesBudget(changes)) return changes.change('thinking', OFF);
  if (type === 'adaptive') {
    const budget_tokens = budgetWithin(BUDGETS[effortAt(changes.at(EFFORT)) ?? 'medium'], cap);
    changes.set('thinking', { type: 'enabled', budget_tokens, display });
  } else if (changes.unused.has('max_tokens')) {
    // A budget above the caller's own cap is left alone, since interleaved thinking allows one.
    changes.change(BUDGET, budgetWithin(count(changes.at(BUDGET)), cap));
  }
}

function keepEffortInRange(changes: Changes, facts: ModelFacts): void {
  const effort = effortAt(changes.at(EFFORT));
  if (effort) changes.change(EFFORT, nearestEffort(effort, facts));
}

function fitEffort(changes: Changes, facts: ModelFacts): void {
  const { type, budget_tokens, ...rest } = objectAt(changes.at('thinking'));
  if (type === 'disabled' && !canStopThinking(facts)) {
    changes.change('thinking', { type: 'adaptive' });
    changes.set(EFFORT, changes.at(EFFORT) ?? nearestEffort('none', facts));
  } else if (type === 'enabled' && (facts.takes.thinking_budget === false || !takesBudget(changes))) {
    changes.set('thinking', { ...rest, type: 'adaptive' });
    changes.set(EFFORT, changes.at(EFFORT) ?? effortOf({ budget: count(budget_tokens) || 1, shown: false }));
  }
  keepEffortInRange(changes, facts);
}

function fitThinking(changes: Changes, facts: ModelFacts): void {
  const before = changes.at('thinking');
  if (facts.thinking === 'effort') return fitEffort(changes, facts);
  if (facts.thinking === 'none') changes.change('thinking', undefined);
  else fitBudget(changes);
  if (facts.takes.effort_beside_budget) keepEffortInRange(changes, facts);
  else changes.change(EFFORT, undefined);
  // A request may not ask for thinking to be cleared unless it asks for thinking.
  const edits = objectsAt(changes.at('context_management.edits'));
  if (edits.length > 0 && changes.at('thinking') !== before && changes.at('thinking.type') !== 'enabled') {
    const kept = edits.filter(({ type }) => !textAt(type).startsWith('clear_thinking'));
    changes.set('context_management.edits', kept);
  }
}

function closeSchema(changes: Changes): void {
  const schema = changes.at('output_config.format.schema');
  const closed = isJsonObject(schema) && hasOpenObject(schema) && new ClaudeSchemas().enforceable(schema);
  if (closed) changes.set('output_config.format.schema', closed);
  if (closed === undefined) changes.needsTranslation = true;
}

function loosenTools(changes: Changes): void {
  const tools = replacing(changes.at('tools'), (tool) =>
    tool.strict ? { ...tool, strict: undefined } : tool,
  );
  if (tools !== changes.at('tools')) changes.unused.add('strict');
  changes.set('tools', tools);
}

export const fitMessages: FitInPlace = (request, target, changes) => {
  const { facts } = target;
  const messages = mendHistory(request.messages, target, request.max_tokens !== undefined);
  changes.set('messages', messages);
  // Other makers' models are served in this protocol too, and the rules here are Claude's.
  if (facts.maker !== 'anthropic') return;
  changes.retune({ maxOutputTokens: 'max_tokens' }, undefined);
  fitThinking(changes, facts);
  const type = changes.at('thinking.type');
  const thinking = type === 'enabled' || type === 'adaptive' ? { shown: false } : NO_THINKING;
  changes.retune(anthropicCodec.fieldNames, type === undefined ? undefined : thinking);
  const isBound = facts.takes.block_binding && messages !== request.messages && type !== 'between_tools';
  if (isBound && objectsAt(messages).some((message) => blocksOf(message).some(isThinking)))
    changes.set('thinking', { type: 'adaptive', ...objectAt(changes.at('thinking')), ...LOOSE_BINDING });
  closeSchema(changes);
  if (facts.takes.output_schema === false) loosenTools(changes);
  changes.needsTranslation ||=
    (facts.forcedToolChoice === false && isForced(changes)) ||
    (facts.takes.output_schema === false && changes.at('output_config.format') !== undefined);
};
