import type { JsonObject } from '#evidence';
import type { ModelFacts } from '../../../budgets/prices.js';
import { objectAt, textAt } from '../../providers/reply-fields.js';
import { fitThinking } from '../fit/thinking.js';
import { NOT_GEMINIS_OWN, writeThinking } from '../gemini/write-request.js';
import { isSealedBy, unpackCallId, unpackSignature } from '../seals.js';
import { effortAt, replacing, type Changes, type FitInPlace } from './changes.js';

const THINKING = 'generationConfig.thinkingConfig';

/** @param mustSign the first call of a turn must be signed, which one by another model is not */
function mendPart(part: JsonObject, mustSign: boolean): JsonObject {
  const given = textAt(part.thoughtSignature);
  const field = part.functionCall ? 'functionCall' : 'functionResponse';
  const called = objectAt(part[field]);
  const { id, reasoning } = unpackCallId(textAt(called.id));
  const packed = unpackSignature(given);
  const own = [...(packed ?? []), ...reasoning].findLast((each) => isSealedBy(each, 'gemini', undefined));
  const signature = (packed ? '' : given) || (part.functionResponse ? '' : (own?.seal?.signature ?? ''));
  const thoughtSignature = signature || (mustSign ? NOT_GEMINIS_OWN : '');
  if (thoughtSignature === given && id === textAt(called.id)) return part;
  return {
    ...part,
    thoughtSignature: thoughtSignature || undefined,
    ...(id && { [field]: { ...called, id } }),
  };
}

function mendHistory(contents: unknown, { signedCalls }: ModelFacts): unknown {
  let hasCalled = false;
  return replacing(contents, (content) => {
    if (content.role !== 'model') hasCalled = false;
    const parts = replacing(content.parts, (part) => {
      const isFirstCall = !hasCalled && part.functionCall != null;
      hasCalled ||= isFirstCall;
      return mendPart(part, isFirstCall && signedCalls === true && part.thought_signature == null);
    });
    return parts === content.parts ? content : { ...content, parts };
  });
}

function fitThinkingConfig(changes: Changes, facts: ModelFacts): void {
  const { thinkingLevel, thinkingBudget, includeThoughts } = objectAt(changes.at(THINKING));
  const effort = effortAt(textAt(thinkingLevel).toLowerCase());
  const budget = typeof thinkingBudget === 'number' && thinkingBudget >= 0 ? thinkingBudget : undefined;
  if (facts.thinking === 'none') return changes.change(THINKING, undefined);
  if (!facts.thinking || (!effort && budget === undefined)) return;
  // Some models that take a level still take a budget too.
  const [least, most] = facts.thinkingBudgets ?? [Infinity, 0];
  if (!effort && budget !== undefined && budget >= least && budget <= most) return;
  const { thinking, same } = fitThinking({ effort, budget, shown: includeThoughts === true }, facts);
  if (!thinking || (same && (facts.thinking === 'effort') === Boolean(effort))) return;
  changes[same ? 'set' : 'change'](THINKING, writeThinking(thinking, facts));
}

export const fitGenerate: FitInPlace = (request, { facts }, changes) => {
  changes.set('contents', mendHistory(request.contents, facts));
  fitThinkingConfig(changes, facts);
  // The models that have no use for sampling settings pass over them.
  changes.retune(
    {
      frequencyPenalty: 'generationConfig.frequencyPenalty',
      presencePenalty: 'generationConfig.presencePenalty',
    },
    undefined,
  );
};
