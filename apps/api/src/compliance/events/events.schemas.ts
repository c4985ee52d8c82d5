import { z } from 'zod';
import { pageLimit } from '../../platform/http/paging.js';
import { freeForm, instant, shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { CATEGORIES } from './category.js';

const category = z.enum(CATEGORIES).meta({ id: 'EventCategory' });
const severity = z.enum(['info', 'warning', 'critical']).meta({ id: 'EventSeverity' });
const optionalText = z.string().nullable();

export const requestId = shortText
  .overwrite((id) => id.replace(/^exec_/, ''))
  .describe('A request id, or the execution id made from it.');

export const eventQuery = z.object({
  limit: pageLimit,
  cursor: z.coerce.number().int().min(1).optional().describe("The previous page's `next_cursor`."),
  event_type: shortText.optional().meta({ examples: ['permit.evaluated'] }),
  category: category.optional(),
  severity: severity.optional(),
  request_id: requestId.optional(),
  permit_id: uuid.optional(),
  started_after: instant.optional().describe('Inclusive.'),
  ended_before: instant.optional().describe('Exclusive.'),
  actor_id: shortText.optional(),
  actor_type: shortText.optional().meta({ examples: ['api_key', 'user', 'system'] }),
  resource_type: shortText.optional(),
  resource_id: shortText.optional(),
});
export type EventQuery = z.infer<typeof eventQuery>;

export function listParameter<Item extends z.ZodType>(item: Item) {
  const split = (given: unknown) =>
    [given].flat().flatMap((each) => (typeof each === 'string' ? (each.match(/[^\s,]+/g) ?? []) : [each]));
  return z.preprocess(split, z.array(item).max(100)).optional().describe('Repeated, or separated by commas.');
}

export const streamQuery = z.object({
  categories: listParameter(category),
  event_types: listParameter(shortText),
  last_event_id: shortText.optional().describe('Resumes after this event. The `Last-Event-ID` header wins.'),
});
export type StreamQuery = z.infer<typeof streamQuery>;

export const governanceEvent = z
  .object({
    event_id: z.string(),
    event_type: z.string(),
    category,
    severity: z.string(),
    schema_version: z.literal(1),
    project_id: uuid,
    occurred_at: timestamp,
    created_at: timestamp,
    payload: freeForm,
    chain_scope: z.string(),
    sequence_number: z.int(),
    prev_hash: z.string(),
    record_hash: z.string(),
    request_id: optionalText,
    permit_id: optionalText,
    decision: optionalText,
    outcome: optionalText,
    provider: optionalText,
    model: optionalText,
    operation: optionalText,
    surface: optionalText,
    source_stage: optionalText,
    lineage_type: optionalText.describe('`root` or `child`, for an event about a permit.'),
    trace_id: optionalText,
    span_id: optionalText,
    actor_id: optionalText,
    actor_type: optionalText,
    resource_type: optionalText,
    resource_id: optionalText,
  })
  .meta({ id: 'GovernanceEvent' });
export type GovernanceEvent = z.infer<typeof governanceEvent>;

const timelineEvent = z
  .object({
    timestamp,
    event_type: z.string(),
    source: z.enum(['permits', 'execution_events', 'jobs']),
    phase: z.enum(['firewall', 'routing', 'permit', 'queue', 'execution', 'accounting']),
    provider: optionalText,
    model: optionalText,
    permit_id: optionalText,
    request_id: z.string(),
    job_id: optionalText,
    session_id: optionalText,
    metadata: freeForm.describe('Always has the `event_id` of the chain entry that this was read from.'),
  })
  .meta({ id: 'TimelineEvent' });
export type TimelineEvent = z.infer<typeof timelineEvent>;

export const requestTimeline = z
  .object({
    project_id: uuid,
    request_id: z.string(),
    permit_ids: z.array(uuid),
    job_ids: z.array(z.string()),
    session_ids: z.array(z.string()),
    events: z.array(timelineEvent),
  })
  .meta({ id: 'RequestTimeline' });
