import { z } from 'zod';
import { instant, shortText, uuid } from '../../platform/http/validation.js';
import { CATEGORIES } from '../events/category.js';

const permitFilters = z.object({
  permit_id: uuid,
  request_id: shortText.describe('Or the id of its execution.'),
  policy_id: shortText,
  provider: shortText,
  model: shortText,
  subject_id: shortText,
  subject_type: shortText,
  decision_type: z.enum(['allow', 'deny', 'challenge', 'review', 'throttle']),
});

const eventFilters = z.object({
  event_type: shortText,
  category: z.enum(CATEGORIES),
  severity: z.enum(['info', 'warning', 'critical']),
});

export const exportFilters = z
  .strictObject({
    created_at_from: instant.describe('Included.'),
    created_at_to: instant.describe('Not included.'),
    ...permitFilters.shape,
    ...eventFilters.shape,
    period: z.enum(['day', 'week', 'month']).describe('Of financial_reconciliation; `day` if absent.'),
    sample_size: z.int().min(1).max(1000).describe('Of soc2_evidence; 25 if absent.'),
    include_email_addresses: z
      .boolean()
      .describe(
        "Of access_review. False leaves out users' addresses, and is all that a client key may ask for.",
      ),
    include_replay_evidence: z
      .boolean()
      .describe('False leaves out the policy snapshots, and the signed permits beside the chain.'),
  })
  .partial()
  .meta({ id: 'ExportFilters' });
export type Filters = z.infer<typeof exportFilters>;

export const PERMIT_FILTERS = permitFilters.keyof().options;
export const EVENT_FILTERS = eventFilters.keyof().options;
