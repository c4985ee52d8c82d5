// The settings that only tune an answer, each kept to what a model takes.
import type { ModelFacts } from '../../../budgets/prices.js';
import type { Settings } from '../neutral.js';

export const TUNING = [
  'maxOutputTokens',
  'temperature',
  'topP',
  'topK',
  'seed',
  'frequencyPenalty',
  'presencePenalty',
  'verbosity',
] as const;
export type Tuning = Pick<Settings, (typeof TUNING)[number]>;

/**
 * The settings that must change, each with its new value or with undefined to leave it out. What the catalogue does
 * not know of a model, it is taken to accept.
 */
export function retuned(given: Tuning, facts: ModelFacts, thinks: boolean, leastCap = 0): Tuning {
  const { takes } = facts;
  const samples = facts.sampling !== false && !(thinks && takes.sampling_while_thinking === false);
  const { maxOutputTokens: cap, temperature } = given;
  const hasRival = temperature !== undefined && takes.temperature_with_top_p === false;
  const fitted: Tuning = {
    maxOutputTokens: cap && Math.max(leastCap, Math.min(cap, facts.maxOutputTokens ?? cap)),
    temperature: samples ? temperature && Math.min(temperature, facts.maxTemperature ?? Infinity) : undefined,
    topP: samples && !hasRival ? given.topP : undefined,
    topK: samples ? given.topK : undefined,
    seed: takes.seed === false ? undefined : given.seed,
    frequencyPenalty: takes.penalties === false ? undefined : given.frequencyPenalty,
    presencePenalty: takes.penalties === false ? undefined : given.presencePenalty,
    verbosity: takes.verbosity === false ? undefined : given.verbosity,
  };
  return Object.fromEntries(
    TUNING.filter((name) => fitted[name] !== given[name]).map((name) => [name, fitted[name]]),
  );
}
