import { z } from 'zod';

export const OPERATORS = ['eq', 'neq', 'in', 'not_in', 'gt', 'gte', 'lt', 'lte'] as const;
export type Operator = (typeof OPERATORS)[number];

export type Condition =
  | { all: Condition[] }
  | { any: Condition[] }
  | { not: Condition }
  | { field: string; op: Operator; value: unknown };

const conditionSchema: z.ZodType<Condition> = z
  .lazy(() =>
    z.union([
      z.strictObject({ all: z.array(conditionSchema) }),
      z.strictObject({ any: z.array(conditionSchema) }),
      z.strictObject({ not: conditionSchema }),
      z.strictObject({ field: z.string().min(1), op: z.enum(OPERATORS), value: z.json() }),
    ]),
  )
  .meta({ id: 'Condition' });

const ruleSchema = z.discriminatedUnion('action', [
  z.strictObject({
    if: conditionSchema,
    action: z.enum(['allow', 'deny']),
    params: z.strictObject({}).optional(),
  }),
  z.strictObject({
    if: conditionSchema,
    action: z.literal('deny_if_model_not_in'),
    params: z.strictObject({ allowed: z.array(z.string().min(1)).min(1) }),
  }),
  z.strictObject({
    if: conditionSchema,
    action: z.literal('constrain_max_output_tokens'),
    params: z.strictObject({ cap_tokens: z.int().positive() }),
  }),
]);

export const policyDocumentSchema = z
  .strictObject({ name: z.string().min(1).max(200).optional(), rules: z.array(ruleSchema).max(200) })
  .meta({ id: 'PolicyDocument' });

export type Rule = z.infer<typeof ruleSchema>;
export type PolicyDocument = z.infer<typeof policyDocumentSchema>;
