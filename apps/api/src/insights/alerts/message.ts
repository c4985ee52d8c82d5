import type { TenantDb } from '../../platform/database/database.js';
import type { Alert, AlertFormat } from '../../platform/database/generated/client.js';
import { newId } from '../../platform/ids.js';
import { publicUrl } from '../../platform/public-url.js';
import type { AlertEvent, TEST_EVENT } from './alerts.schemas.js';

export const MAX_ITEMS = 10;
/** Escaping can make text five times as long, and Slack takes 3,000 characters in a block. */
const MAX_SLACK_CHARACTERS = 500;

/** One thing that happened: a sentence for people, and fields for programs. */
export type Item = { summary: string } & Record<string, string | number | null>;

/** How many things happened, and the first `MAX_ITEMS` of them. */
export interface Findings {
  count: number;
  items: Item[];
}

type MessageType = AlertEvent | typeof TEST_EVENT;

interface Message {
  type: MessageType;
  timestamp: string;
  data: Findings & {
    alert_id: string;
    project_id: string;
    project_name: string;
    console_url: string | undefined;
  };
}

const HEADLINES: Record<MessageType, string> = {
  'budget.threshold_reached': 'Budget threshold reached',
  'permit.denied': 'Request denied',
  'approval.requested': 'Approval needed',
  'integrity.damage_detected': 'The evidence chain is damaged',
  'alert.test': 'Test alert',
};

/** The page of the console on which to act. */
const PAGES: Record<MessageType, string> = {
  'budget.threshold_reached': 'limits',
  'permit.denied': 'activity',
  'approval.requested': 'approvals',
  'integrity.damage_detected': 'evidence',
  'alert.test': 'settings/alerts',
};

function plainSection(text: string) {
  const escaped = text
    .slice(0, MAX_SLACK_CHARACTERS)
    .toWellFormed()
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
  return { type: 'section', text: { type: 'plain_text', text: escaped, emoji: false } };
}

/** Slack reads markup in `text`, so only our own words go there. Callers' words go in plain blocks. */
function toSlack({ type, data: { count, items, project_name, console_url } }: Message) {
  const text = `Keel: ${HEADLINES[type]}${count > 1 ? ` (${count})` : ''}`;
  const rest = count > items.length ? [`…and ${count - items.length} more.`] : [];
  const lines = [`Project: ${project_name}`, ...items.map(({ summary }) => summary), ...rest];
  const link = console_url
    ? [{ type: 'section', text: { type: 'mrkdwn', text: `<${console_url}|Open in Keel>` } }]
    : [];
  return {
    text,
    blocks: [{ type: 'header', text: { type: 'plain_text', text } }, ...lines.map(plainSection), ...link],
  };
}

const FORMATS: Record<AlertFormat, (message: Message) => object> = {
  standard: (message) => message,
  slack: toSlack,
};

/** A delivery's row, less its status. The body is fixed here, so that every attempt sends the same. */
export async function composeDelivery(db: TenantDb, alert: Alert, type: MessageType, findings: Findings) {
  const { project_id, id: alert_id } = alert;
  const { name: project_name } = await db.project.findUniqueOrThrow({ where: { project_id } });
  const created_at = new Date();
  const console_url = publicUrl()?.concat(`/console/${PAGES[type]}?project=${project_id}`);
  const data = { alert_id, project_id, project_name, console_url, ...findings };
  const body = JSON.stringify(FORMATS[alert.format]({ type, timestamp: created_at.toISOString(), data }));
  return { project_id, alert_id, id: newId(), event: type, body, created_at };
}
