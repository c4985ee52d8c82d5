// The format of models.json, and of a catalogue that a project loads.
import { z } from 'zod';
import { BUCKETS } from '../rate-card.js';
import { FEATURES } from './features.js';
import { PRICE_KEYS, listedAmount, nameText, tokenCount } from './list-format.js';
import { isLinear } from './patterns.js';
import { LISTED_PROVIDERS } from './providers.js';

export const CATALOGUE_FORMAT = 'keel.catalogue.v1';

const pattern = nameText.refine(isLinear, { error: 'expected a regular expression in RE2 syntax' });
const word = z.string().regex(/^[a-z0-9_]{1,40}$/, { error: 'expected a word in lower case' });
const words = z.array(word).max(100);
const note = z.string().max(1000).optional();
const prices = z.partialRecord(z.enum(PRICE_KEYS), listedAmount);
const multipliers = z.record(word, z.number().min(0.01).max(100));
const modelRef = nameText.refine(
  (ref) => /^[^/]+\/./.test(ref) && LISTED_PROVIDERS.has(ref.slice(0, ref.indexOf('/'))),
  {
    error: `expected provider/model, where the provider is one of ${[...LISTED_PROVIDERS.keys()].join(', ')}`,
  },
);

const statements = z
  .strictObject({
    maker: word,
    context_window: tokenCount,
    max_output_tokens: tokenCount,
    hidden_reasoning: z.boolean(),
    image_tokens: tokenCount,
    page_tokens: tokenCount,
    audio_tokens_per_second: tokenCount,
    tool_preamble_tokens: z.int().min(0).max(1e6),
    always_incurs: z.array(z.enum(BUCKETS)).max(BUCKETS.length),
    tokenizer: z.literal('o200k_base'),
    endpoints: z.array(nameText).min(1).max(20),
    thinking: z.enum(['budget', 'effort', 'none']),
    efforts: words,
    sampling: z.boolean(),
    forced_tool_choice: z.boolean(),
    signed_calls: z.boolean(),
    thinks_unasked: z.boolean(),
    thinking_budgets: z.tuple([tokenCount, tokenCount]),
    max_temperature: z.number().positive(),
    takes: z.partialRecord(z.enum(FEATURES), z.boolean()),
    // A model's own rates for text go in the file's `prices`, where they are checked against those that ship.
    prices: z.partialRecord(
      z.enum(PRICE_KEYS.filter((key) => key !== 'input_mtok' && key !== 'output_mtok')),
      listedAmount,
    ),
    priced_as: modelRef,
    searches_billed_per: z.enum(['prompt', 'query']),
    tiers: multipliers,
    speeds: multipliers,
    regions: multipliers,
    family: nameText,
    variant_words: words,
    /** It is no longer sold, so its price says nothing about a new relative's. */
    retired: z.boolean(),
  })
  .partial();
/** What rules say about a model. */
export type Statements = z.infer<typeof statements>;

/** Such a rule is tried on every listed name, so there may be few. */
export const namesFamily = ({ family, variant_words, retired }: Statements) =>
  (family ?? variant_words ?? retired) !== undefined;

const rule = statements.extend({
  providers: z.array(nameText).min(1).max(50).optional(),
  match: pattern.optional(),
  except: pattern.optional(),
  /** It gives way to the price list, where both speak. */
  fallback: z.boolean().optional(),
  source: word.optional(),
  note,
});
export type Rule = z.infer<typeof rule>;

export const catalogueFormat = z
  .strictObject({
    format: z.literal(CATALOGUE_FORMAT),
    sources: z.record(word, z.string().max(1000)).default({}),
    /** Names of the ordinary tier, speed and region. */
    standard_terms: words.default([]),
    /** Words that make a name another, dearer kind of model. */
    kind_words: words.default([]),
    prices: z
      .record(
        modelRef,
        prices.refine((given) => Object.keys(given).length > 0, { error: 'needs at least one price' }),
        { error: (issue) => (issue.code === 'invalid_key' ? issue.issues[0]?.message : undefined) },
      )
      .refine((all) => Object.keys(all).length <= 1000, { error: 'holds more than 1000 prices' })
      .default({}),
    rules: z
      .array(rule)
      .max(500)
      .refine((rules) => rules.filter(namesFamily).length <= 50, {
        error: 'at most 50 rules may give a family, variant_words or retired',
      })
      .default([]),
  })
  .superRefine(({ sources, rules }, context) => {
    for (const [index, { source }] of rules.entries())
      if (source && !Object.hasOwn(sources, source))
        context.addIssue({ code: 'custom', path: ['rules', index, 'source'], message: 'is not in sources' });
  });
export type CatalogueFile = z.infer<typeof catalogueFormat>;
