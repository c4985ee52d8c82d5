import { z } from 'zod';
import { CALENDAR_WINDOWS, closedObject, conditionSchema, explained, perSchema, unknownName } from '#policy';
import { NEEDS_A_RATE, hasRate, modelLimits, ratesIn } from '../budgets/project-prices.js';
import { providerName } from '../models/providers/endpoints/provider-settings.js';
import {
  kindOf,
  newProviderKey,
  type NewProviderKey,
} from '../models/providers/endpoints/stored-providers.js';
import { virtualModelDefinition, virtualModelName } from '../models/routing/virtual-models/virtual-model.js';
import { ApiError } from '../platform/errors.js';
import { shortText } from '../platform/http/validation.js';
import { authoredDocument } from '../policies/policies.schemas.js';
import { MAX_SERVERS } from '../tools/servers/limits.js';
import { serverSlug } from '../tools/servers/server.schemas.js';
import { dollars } from './dollars.js';
import { keyEntry } from './key-entry.js';
import { mcpServerEntry } from './mcp-server-entry.js';

/** The name of the policy that holds the rules made from `limits`. */
export const LIMITS_POLICY = 'limits';

const MAX_ENTRIES = 100;
const WINDOWS = ['request', ...CALENDAR_WINDOWS, 'total'] as const;

/** A model's own name may hold slashes, so the first one divides. */
const modelId = z.string().regex(/^[a-z][a-z0-9_-]{0,62}\/\S{1,256}$/, {
  error: 'expected provider/model, such as openai/gpt-4o-mini',
});

export function splitModelId(id: string): { provider: string; model: string } {
  const slash = id.indexOf('/');
  return { provider: id.slice(0, slash), model: id.slice(slash + 1) };
}

/** A section whose entries have all been commented out is null, and counts as left out. */
function named<Value extends z.ZodType>(name: z.ZodString, value: Value, most = MAX_ENTRIES) {
  return z
    .record(name, value, {
      error: (issue) => (issue.code === 'invalid_key' ? issue.issues[0]?.message : undefined),
    })
    .refine((entries) => Object.keys(entries).length <= most, `holds more than ${most} entries`)
    .nullish();
}

const { raw_key, ...otherSettings } = newProviderKey.shape;

export const providerFields = {
  api_key: raw_key.refine(
    (key) => !key?.startsWith('${'),
    'is a reference, which only `keel apply` fills in',
  ),
  ...otherSettings,
};
const provider = closedObject(providerFields).meta({ id: 'ConfigProvider' });
export type ProviderEntry = z.infer<typeof provider>;

export const toProviderKey = ({ api_key, ...settings }: ProviderEntry): NewProviderKey => ({
  ...settings,
  raw_key: api_key,
});

export function providersOf<Entry extends z.ZodType<object>>(entry: Entry) {
  return named(providerName, entry).superRefine((providers, context) => {
    for (const [name, given] of Object.entries(providers ?? {})) {
      try {
        kindOf(name, toProviderKey(given));
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        const { field = '' } = error.extras;
        const path = [name, field === 'raw_key' ? 'api_key' : field];
        context.addIssue({ code: 'custom', path, message: error.message.slice(field.length + 2) });
      }
    }
  });
}

export const mcpServersOf = <Entry extends z.ZodType>(entry: Entry) =>
  named(serverSlug, entry, MAX_SERVERS).describe(
    'MCP servers by slug. Their tools are named <slug>__<tool>.',
  );

/** Checked as the form that it has, because a union cannot say which of its branches was meant. */
const model = z.preprocess(
  (input, context) => {
    const form = explained(typeof input === 'string' ? modelId : virtualModelDefinition);
    for (const { path, message } of form.safeParse(input).error?.issues ?? [])
      context.addIssue({ code: 'custom', path, message });
    return input;
  },
  z.union([modelId.describe('An alias.'), virtualModelDefinition]),
);

const percent = z.number().min(1).max(100);

const limit = closedObject({
  usd: dollars(),
  window: z
    .enum(WINDOWS, { error: ({ input }) => unknownName('window', input, WINDOWS) })
    .describe('A period in UTC, `total` for all time, or `request` for each request alone.'),
  per: perSchema,
  if: conditionSchema.optional(),
  warn_at_pct: percent.optional().describe('Replies carry a warning once this share is spent.'),
  downgrade: closedObject({ at_pct: percent, to: modelId })
    .optional()
    .describe('Calls go to a cheaper model once this share is spent.'),
})
  .refine(
    ({ window, warn_at_pct, downgrade }) =>
      (window !== 'request' && window !== 'total') || !(warn_at_pct ?? downgrade),
    {
      path: ['window'],
      error: 'must be a period, for a limit that warns or downgrades',
    },
  )
  .meta({ id: 'ConfigLimit' });
export type LimitEntry = z.infer<typeof limit>;

const policy = closedObject({
  name: shortText.refine((name) => name !== LIMITS_POLICY, 'is kept for the section of that name'),
  description: z.string().max(2000).optional(),
  enabled: z.boolean().default(true),
  rules: authoredDocument.out.shape.rules,
})
  .superRefine(({ rules }, context) => {
    for (const { path, message } of authoredDocument.safeParse({ rules }).error?.issues ?? [])
      context.addIssue({ code: 'custom', path, message });
  })
  .meta({ id: 'ConfigPolicy' });
export type PolicyEntry = z.infer<typeof policy>;

const policies = z
  .array(policy)
  .max(MAX_ENTRIES)
  .superRefine((entries, context) => {
    for (const [index, { name }] of entries.entries()) {
      if (entries.findIndex((other) => other.name === name) < index)
        context.addIssue({
          code: 'custom',
          path: [index, 'name'],
          message: 'is the name of an earlier policy',
        });
    }
  });

export const configFields = {
  version: z
    .literal([1, '1'], {
      error: 'must be the number 1, the only version of the format that this release reads',
    })
    .describe("The version of this file's format."),
  providers: providersOf(provider),
  models: named(virtualModelName, model).describe(
    'Names that callers may ask for: aliases and virtual models.',
  ),
  prices: named(
    modelId,
    closedObject({ ...ratesIn(dollars), ...modelLimits }).refine(hasRate, NEEDS_A_RATE),
  ).describe('In dollars, by provider/model, provider/* or provider/*unlisted.'),
  mcp_servers: mcpServersOf(mcpServerEntry),
  policies: policies.nullish().describe('They run in this order.'),
  limits: z.array(limit).max(50).nullish().describe('Caps on spending. They run after the policies.'),
  keys: named(shortText, keyEntry).describe(
    'API keys by name, with their own limits. A missing one is created.',
  ),
};

/** What keel.yaml says about a project, with its references filled in. */
export const configuration = explained(closedObject(configFields).meta({ id: 'Configuration' }));
export type Configuration = z.infer<typeof configuration>;
