import { z } from 'zod';
import { closedObject, explained, policyDocumentSchema, ruleOverridesSchema, unknownName } from '#policy';
import {
  extraDetector,
  firewallStrengthening,
  promptFirewallOverride,
  userPattern,
} from '../firewall/overrides.js';
import { queryFlag, shortText, timestamp, uuid } from '../platform/http/validation.js';

/** A policy as an author may save it: the engine's own checks, and those that need the firewall. */
export const authoredDocument = policyDocumentSchema.superRefine(({ rules }, context) => {
  for (const [index, rule] of rules.entries()) {
    if (rule.action !== 'redact') continue;
    const refuse = (message: string, ...path: PropertyKey[]) =>
      context.addIssue({ code: 'custom', path: ['rules', index, 'params', ...path], message });
    for (const [at, id] of (rule.params.detectors ?? []).entries()) {
      if (!extraDetector.safeParse(id).success)
        refuse(unknownName('detector outside the baseline', id, extraDetector.options), 'detectors', at);
    }
    for (const [at, { pattern }] of (rule.params.patterns ?? []).entries()) {
      const [issue] = userPattern.safeParse(pattern).error?.issues ?? [];
      if (issue) refuse(issue.message, 'patterns', at, 'pattern');
    }
  }
});

const editable = {
  name: shortText,
  description: z.string().max(2000).nullish(),
  policy_json: authoredDocument,
  is_active: z.boolean(),
};

export const newPolicy = z
  .strictObject({
    project_id: uuid,
    org_id: z.null({ error: 'must be null: a policy belongs to a project' }).optional(),
    ...editable,
    is_active: z.boolean().default(true),
  })
  .meta({ id: 'NewPolicy' });
export type NewPolicy = z.infer<typeof newPolicy>;

export const policyPatch = z
  .strictObject({
    ...editable,
    expected_version: z
      .int()
      .describe('Refuses the change with 409 unless the policy is still at this version.'),
  })
  .partial()
  .meta({ id: 'PolicyPatch' });
export type PolicyPatch = z.infer<typeof policyPatch>;

export const policyQuery = z.object({
  include_archived: queryFlag.default(false),
  is_active: queryFlag.optional(),
});
export type PolicyQuery = z.infer<typeof policyQuery>;

const versioned = {
  name: z.string(),
  policy_json: policyDocumentSchema,
  version: z.int(),
  is_active: z.boolean(),
};

export const policyRecord = z
  .object({
    id: uuid,
    org_id: z.null(),
    project_id: uuid,
    ...versioned,
    description: z.string().nullable(),
    archived_at: timestamp.nullable(),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .meta({ id: 'Policy' });

export const warningList = z
  .array(
    z
      .object({
        path: z.string().meta({ examples: ['policy_json.rules[0].if.value'] }),
        message: z.string(),
      })
      .meta({ id: 'PolicyWarning' }),
  )
  .describe(
    'What in the rules is valid, but will not do what it seems to. The rules decide as they are written.',
  );

export const savedPolicyRecord = policyRecord.extend({ warnings: warningList }).meta({ id: 'SavedPolicy' });

export const policyVersionRecord = z
  .object({
    policy_id: uuid,
    project_id: uuid,
    ...versioned,
    actor_type: z.string(),
    actor_id: z.string(),
    created_at: timestamp,
  })
  .meta({ id: 'PolicyVersion' });

export const overridesSchema = closedObject({
  ...ruleOverridesSchema.shape,
  subject_from_user_field: z
    .boolean()
    .optional()
    .describe(
      'A call that names no subject is by the user in its `user`, `safety_identifier` or `metadata.user_id`.',
    ),
  prompt_firewall: promptFirewallOverride.optional(),
  prompt_firewall_strengthening: firewallStrengthening.optional(),
}).meta({ id: 'Overrides' });
export type Overrides = z.infer<typeof overridesSchema>;

type Shape = typeof overridesSchema.shape;
const clearable = Object.fromEntries(
  Object.entries(overridesSchema.shape).map(([key, schema]) => [key, schema.nullable()]),
) as { [Key in keyof Shape]: z.ZodNullable<Shape[Key]> };

export const overridesPatch = explained(
  closedObject({
    ...clearable,
    overrides: closedObject(clearable).optional(),
    project_id: uuid.optional(),
  }).meta({
    id: 'OverridesPatch',
    description: 'The keys to change, bare or inside `overrides`. Null clears a key.',
  }),
);
export type OverridesPatch = z.infer<typeof overridesPatch>;

export const overridesRecord = z
  .object({
    project_id: uuid,
    version: z.int(),
    overrides: overridesSchema,
    warnings: z
      .array(z.object({ code: z.string(), path: z.string(), message: z.string() }))
      .optional()
      .describe('On a change, what in it will not do as it says.'),
  })
  .meta({ id: 'ProjectPolicy' });
