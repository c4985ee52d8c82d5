import type { Rule, Statements } from './catalogue-format.js';
import type { Compile } from './patterns.js';

export interface CompiledRule {
  applies(provider: string, name: string): boolean;
  says: Statements;
  fallback: boolean;
  loaded: boolean;
}

export function compileRule(rule: Rule, compile: Compile, loaded: boolean): CompiledRule {
  const { providers, match, except, fallback = false, ...says } = rule;
  const [matches, excepted] = [match, except].map((pattern) => (pattern ? compile(pattern) : undefined));
  return {
    applies: (provider, name) =>
      (providers?.includes(provider) ?? true) && (matches?.(name) ?? true) && !excepted?.(name),
    says,
    fallback,
    loaded,
  };
}

/** A later statement replaces an earlier one. Prices, multipliers and features are replaced one by one, and words add up. */
export function merged(all: Statements[]): Statements {
  return all.reduce<Statements>(
    (before, next) => ({
      ...before,
      ...next,
      prices: { ...before.prices, ...next.prices },
      tiers: { ...before.tiers, ...next.tiers },
      speeds: { ...before.speeds, ...next.speeds },
      regions: { ...before.regions, ...next.regions },
      takes: { ...before.takes, ...next.takes },
      variant_words: [...(before.variant_words ?? []), ...(next.variant_words ?? [])],
    }),
    {},
  );
}
