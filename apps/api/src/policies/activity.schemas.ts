import { z } from 'zod';
import { timestamp, uuid } from '../platform/http/validation.js';
import { authoredDocument, warningList } from './policies.schemas.js';
import { RECENT } from './recent-requests.js';

const sample = {
  requests: z
    .int()
    .describe(
      `How many requests were looked at: the latest, up to ${RECENT.requests} in ${RECENT.days} days.`,
    ),
  since: timestamp.nullable().describe('The time of the oldest of them.'),
};

const ruleActivity = z
  .object({
    matched: z.int().describe('How many of those requests meet its condition as it is now.'),
    last_matched_at: timestamp.nullable(),
    stopped: z.int().describe('How many this version of the rule denied, throttled or sent for approval.'),
  })
  .meta({ id: 'RuleActivity' });
export type RuleActivity = z.infer<typeof ruleActivity>;

const findings = {
  warnings: warningList,
  rules: z.array(ruleActivity).describe('In the order of the rules.'),
};

export const activityRecord = z
  .object({
    ...sample,
    items: z.array(
      z.object({ policy_id: z.string().describe('Or `project_overrides`.'), version: z.int(), ...findings }),
    ),
  })
  .meta({ id: 'PolicyActivity' });

export const checkRequest = z
  .strictObject({ project_id: uuid, policy_json: authoredDocument })
  .meta({ id: 'PolicyCheckRequest' });
export type CheckRequest = z.infer<typeof checkRequest>;

export const checkRecord = z.object({ ...sample, ...findings }).meta({ id: 'PolicyCheck' });

export const seenFieldRecord = z
  .object({
    field: z.string().meta({ examples: ['context.team'] }),
    values: z
      .array(
        z.object({
          value: z.union([z.string(), z.number(), z.boolean()]),
          name: z.string().optional().describe('The name of the key that the value is the id of.'),
        }),
      )
      .describe('Commonest first.'),
  })
  .meta({ id: 'SeenField' });
