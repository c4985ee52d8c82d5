import { z } from 'zod';
import {
  AlertDeliveryStatus,
  AlertFormat,
  type Alert,
  type AlertDelivery,
} from '../../platform/database/generated/client.js';
import { pageLimit } from '../../platform/http/paging.js';
import { shortText, timestamp, uuid } from '../../platform/http/validation.js';
import { webhookUrl } from '../../platform/webhooks.js';

export const ALERT_EVENTS = [
  'budget.threshold_reached',
  'permit.denied',
  'approval.requested',
  'integrity.damage_detected',
] as const;
export const TEST_EVENT = 'alert.test';

const alertEvent = z.enum(ALERT_EVENTS).meta({ id: 'AlertEvent' });
export type AlertEvent = z.infer<typeof alertEvent>;

const distinct = (values: unknown[]) => new Set(values).size === values.length;
const NO_REPEATS = { error: 'must not name a value twice' };

const settings = {
  name: shortText,
  format: z.enum(AlertFormat),
  events: z.array(alertEvent).min(1).refine(distinct, NO_REPEATS),
  budget_thresholds: z
    .array(z.int().min(1).max(100))
    .min(1)
    .max(10)
    .refine(distinct, NO_REPEATS)
    .describe("Percentages of a budget's cap."),
  debounce_seconds: z
    .int()
    .min(0)
    .max(86_400)
    .describe('After a message, more events of its kind wait this long, and then go as one.'),
  enabled: z.boolean(),
};

export const newAlert = z
  .strictObject({
    name: settings.name,
    url: webhookUrl,
    format: settings.format.default('standard'),
    events: settings.events.default([...ALERT_EVENTS]),
    budget_thresholds: settings.budget_thresholds.default([80, 100]),
    debounce_seconds: settings.debounce_seconds.default(300),
    enabled: settings.enabled.default(true),
  })
  .meta({ id: 'NewAlert' });
export type NewAlert = z.infer<typeof newAlert>;

export const alertChange = z
  .strictObject({ ...settings, url: webhookUrl })
  .partial()
  .meta({ id: 'AlertChange' });
export type AlertChange = z.infer<typeof alertChange>;

export const alertRecord = z
  .object({
    id: uuid,
    project_id: uuid,
    ...settings,
    url_origin: z.string().describe('The rest of the URL is never shown, since it may be a secret.'),
    created_at: timestamp,
  })
  .meta({ id: 'Alert' });

export const alertWithSecret = alertRecord
  .extend({ secret: z.string().describe('Signs each delivery. Shown only here.') })
  .meta({ id: 'AlertWithSecret' });

export function toAlertRecord(alert: Alert): z.infer<typeof alertRecord> {
  const { sealed_url, sealed_secret, events, created_at, ...shown } = alert;
  return { ...shown, events: events as AlertEvent[], created_at: created_at.toISOString() };
}

const attempt = z.object({ at: timestamp, status_code: z.int().nullable(), error: z.string().nullable() });
export type Attempt = z.infer<typeof attempt>;

export const deliveryQuery = z.object({ limit: pageLimit, cursor: uuid.optional() });
export type DeliveryQuery = z.infer<typeof deliveryQuery>;

export const deliveryRecord = z
  .object({
    id: uuid.describe('Sent as `webhook-id`.'),
    project_id: uuid,
    alert_id: uuid,
    event: z.string().meta({ examples: [...ALERT_EVENTS, TEST_EVENT] }),
    body: z.string(),
    status: z.enum(AlertDeliveryStatus),
    attempts: z.array(attempt),
    next_attempt_at: timestamp.nullable(),
    created_at: timestamp,
  })
  .meta({ id: 'AlertDelivery' });

export function toDeliveryRecord(delivery: AlertDelivery): z.infer<typeof deliveryRecord> {
  return {
    ...delivery,
    attempts: delivery.attempts as Attempt[],
    next_attempt_at: delivery.next_attempt_at?.toISOString() ?? null,
    created_at: delivery.created_at.toISOString(),
  };
}
