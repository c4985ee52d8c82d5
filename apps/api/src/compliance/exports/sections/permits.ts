import { hash } from 'node:crypto';
import type { JsonObject } from '#evidence';
import { toAuditRecord } from '../../../permits/audit-record.js';
import type { Permit } from '../../../permits/permit.js';
import type { Section, Source } from '../source.js';

const DEFAULT_SAMPLE_SIZE = 25;

export async function* selectedPermits({ selection }: Source): AsyncGenerator<Permit> {
  for await (const { permit, selected } of selection.permits()) if (selected) yield permit;
}

/** A section with a row for each permit for which `render` gives one. */
function perPermit(
  section: Pick<Section, 'name' | 'file' | 'columns'>,
  render: (permit: Permit) => JsonObject | undefined,
): Section {
  async function* rows(source: Source) {
    for await (const permit of selectedPermits(source)) {
      const row = render(permit);
      if (row) yield row;
    }
  }
  return { ...section, ofPermits: true, rows };
}

const toRow = (permit: Permit) => ({ ...toAuditRecord(permit), permit_decision: permit.signed });

const PERMIT_COLUMNS = [
  'id',
  'project_id',
  'created_at',
  'decision',
  'reason',
  'status',
  'subject_type',
  'subject_id',
  'action_name',
  'resource_provider',
  'resource_model',
  'resource_operation',
  'policy_id',
  'policy_version',
  'estimated_input_tokens',
  'estimated_output_tokens',
  'actual_input_tokens',
  'actual_output_tokens',
  'actual_cost_usd_micros',
  'accounting_disposition',
  'parent_permit_id',
  'idempotency_key',
  'request_fingerprint',
  'binding_request_hash',
] satisfies (keyof ReturnType<typeof toRow>)[];

export const permits = perPermit({ name: 'permit', file: 'permits', columns: PERMIT_COLUMNS }, toRow);

const WHO_AND_WHAT = [
  'permit_id',
  'request_id',
  'created_at',
  'subject_type',
  'subject_id',
  'provider',
  'model',
];

function whoAndWhat({ id, request_id, created_at, subject_type, subject_id, provider, model }: Permit) {
  return { permit_id: id, request_id, created_at, subject_type, subject_id, provider, model };
}

/** Who reached which model, through which key, and whether anything left for a provider. */
export const requests = perPermit(
  {
    name: 'request',
    file: 'requests',
    columns: [...WHO_AND_WHAT, 'key_id', 'surface', 'decision', 'closure_status', 'binding_request_hash'],
  },
  (permit) => ({
    ...whoAndWhat(permit),
    key_id: permit.key_id,
    surface: permit.surface,
    decision: permit.state.decision,
    closure_status: permit.state.closure_status,
    binding_request_hash: permit.signed.canonical_payload.final_request_hash,
  }),
);

/** Every permit whose hold has been accounted for, by a charge or by a report that never came. */
export const usage = perPermit(
  {
    name: 'usage',
    file: 'usage',
    columns: [
      ...WHO_AND_WHAT,
      'input_tokens',
      'output_tokens',
      'estimated_cost_usd_micros',
      'actual_cost_usd_micros',
      'cost_is_estimate',
      'accounting_disposition',
      'usage_reported_at',
    ],
  },
  ({ state, ...permit }) =>
    state.accounting_disposition === null
      ? undefined
      : {
          ...whoAndWhat({ state, ...permit }),
          input_tokens: state.actual_input_tokens,
          output_tokens: state.actual_output_tokens,
          estimated_cost_usd_micros: permit.verdict.estimated_cost_micros,
          actual_cost_usd_micros: state.actual_cost_micros,
          cost_is_estimate: state.cost_is_estimate,
          accounting_disposition: state.accounting_disposition,
          usage_reported_at: state.usage_reported_at,
        },
);

/** The permits with the lowest SHA-256 of `<export id>:<permit id>`: random, yet an auditor can draw it again. */
export const permitSample: Section = {
  name: 'permit_sample',
  file: 'permit_sample',
  columns: PERMIT_COLUMNS,
  ofPermits: true,
  async *rows(source) {
    const { export_id, filters } = source.identity;
    const size = filters.sample_size ?? DEFAULT_SAMPLE_SIZE;
    const sample: { lot: string; permit: Permit }[] = [];
    for await (const permit of selectedPermits(source)) {
      const lot = hash('sha256', `${export_id}:${permit.id}`);
      sample.splice(sample.findLastIndex((each) => each.lot < lot) + 1, 0, { lot, permit });
      sample.splice(size);
    }
    for await (const { permit } of source.reader.paced(sample)) yield toRow(permit);
  },
};
