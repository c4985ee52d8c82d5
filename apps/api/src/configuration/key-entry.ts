import { z } from 'zod';
import { closedObject, keyLimitsSchema, type Attributes } from '#policy';
import { keyContext, tidyLimits } from '../keys/api-keys.schemas.js';
import { budgetText } from './budget-text.js';

const { budgets, requests_per_minute, models, tools } = keyLimitsSchema.shape;

/** Read as the form that it has, because a union cannot say which of its branches was meant. */
const budget = z.union([z.string(), z.number(), z.array(z.unknown())]).transform((given, context) => {
  const { data, error } = z.array(budgetText).pipe(budgets.unwrap()).safeParse([given].flat());
  for (const { message, path } of error?.issues ?? [])
    context.addIssue({ code: 'custom', message, path: Array.isArray(given) ? path.slice(0, 1) : [] });
  return data ?? z.NEVER;
});

/** A key in keel.yaml. One that says nothing has no limits. */
export const keyEntry = closedObject({
  scope: z.enum(['client', 'agent']).optional().describe('For a new key; client unless given.'),
  budget: budget.optional().describe('Dollars and a period, such as 5/day, or a list of them.'),
  requests_per_minute,
  models,
  tools,
  context: keyContext.optional(),
})
  .meta({ id: 'ConfigKey' })
  .nullable();
export type KeyEntry = z.infer<typeof keyEntry>;

/** @param context the key's own, which stays unless the entry gives one: losing its team would free it of that budget */
export function termsOf(entry: KeyEntry, context: Attributes = {}) {
  const { budget: budgets, requests_per_minute, models, tools } = entry ?? {};
  return {
    limits: tidyLimits({ budgets, requests_per_minute, models, tools }) ?? null,
    context: entry?.context ?? context,
  };
}
