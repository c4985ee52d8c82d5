import { isJsonObject } from '#evidence';
import type { EntryRow } from '../../../ledger/chain.js';
import { isUuid } from '../../../platform/ids.js';
import { CATEGORY_OF_SUBJECT, type Category } from '../../events/category.js';
import { toEvent } from '../../events/governance-event.js';
import { attachmentsOf, permitsById } from '../../stored-rows.js';
import type { Selection } from '../selection.js';
import type { Section } from '../source.js';

const COLUMNS = [
  'sequence_number',
  'created_at',
  'event_type',
  'category',
  'severity',
  'outcome',
  'resource_type',
  'resource_id',
  'permit_id',
  'request_id',
  'actor_type',
  'actor_id',
  'provider',
  'model',
  'payload',
  'event_id',
  'prev_hash',
  'record_hash',
] satisfies (keyof ReturnType<typeof toEvent>)[];

function eventSection(name: string, pages: (selection: Selection) => AsyncIterable<EntryRow[]>): Section {
  return {
    name,
    file: `${name}s`,
    columns: COLUMNS,
    async *rows({ reader, selection }) {
      for await (const page of pages(selection)) {
        const permits = await permitsById(reader, page.map((entry) => entry.resource_id).filter(isUuid));
        for await (const entry of reader.paced(page)) {
          // Only an edit makes it anything else, and the check of the chain reports that.
          const payload_json = isJsonObject(entry.payload_json) ? entry.payload_json : {};
          yield toEvent({ ...entry, payload_json }, permits.get(entry.resource_id));
        }
      }
    },
  };
}

function inCategories(...categories: Category[]): string {
  const subjects = [...CATEGORY_OF_SUBJECT].filter(([, category]) => categories.includes(category));
  return `split_part(e.event_type, '.', 1) IN (${subjects.map(([subject]) => `'${subject}'`).join(', ')})`;
}

export const governanceEvents = eventSection('governance_event', (selection) => selection.events());

/** Changes to the rules, and to the prices and budgets that they read. */
export const policyChanges = eventSection('policy_change', (selection) =>
  selection.changes(inCategories('policy', 'budget')),
);

export const accessChanges = eventSection('access_change', (selection) =>
  selection.changes(inCategories('access')),
);

/** Who approved or rejected each challenge. */
export const attestations = eventSection('attestation', (selection) =>
  selection.events(
    "e.event_type IN ('permit.approval_recorded', 'permit.challenge_approved', 'permit.challenge_rejected')",
  ),
);

/** What callers attached to permits. The chain holds the hash of each. */
export const permitEvidence: Section = {
  name: 'permit_evidence',
  file: 'permit_evidence',
  columns: ['id', 'permit_id', 'evidence_type', 'evidence_value', 'label', 'attached_by', 'attached_at'],
  async *rows({ reader, selection }) {
    for await (const page of selection.events("e.event_type = 'permit.evidence_attached'"))
      yield* (await attachmentsOf(reader, page)).flatMap(({ attachment }) =>
        attachment ? [attachment] : [],
      );
  },
};
