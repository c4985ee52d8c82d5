import { useState } from 'react';
import type { Schemas } from '#sdk';
import { saveJson, saveReply } from '../../api/download.js';
import { usePages } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count } from '../../text/words.js';
import type { Entries } from '../../ui/entries.js';
import { Checkbox, Field, Select } from '../../ui/fields.js';
import { ActionButton, FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { More, Table } from '../../ui/table.js';
import { Badge, Time } from '../../ui/values.js';

type Export = Schemas['Export'];

const TYPES: Record<Export['export_type'], string> = {
  full_audit: 'Full audit',
  permits: 'Permits',
  usage: 'Usage',
  governance_events: 'Chain events',
  financial_reconciliation: 'Financial reconciliation',
  soc2_evidence: 'SOC 2 evidence',
  hipaa_audit: 'HIPAA audit',
  access_review: 'Access review',
  incident_evidence: 'Incident evidence',
  vanta_evidence: 'Vanta evidence',
};
const TONES = { queued: 'plain', running: 'info', completed: 'good', failed: 'bad' } as const;

const size = (bytes: number) =>
  bytes < 1e6 ? `${count(Math.ceil(bytes / 1e3))} kB` : `${(bytes / 1e6).toFixed(1)} MB`;

function ExportFields() {
  const [format, setFormat] = useState('json');
  return (
    <>
      <div className="fields pairs">
        <Select label="Contents" name="type" options={TYPES} />
        <Select
          label="Format"
          name="format"
          options={{ json: 'JSON', jsonl: 'JSON Lines', csv: 'CSV' }}
          onChange={({ target }) => setFormat(target.value)}
        />
        <Field label="From (UTC)" name="from" type="date" hint="Empty for the beginning." />
        <Field label="Before (UTC)" name="to" type="date" hint="Empty for now." />
      </div>
      <Checkbox
        label="Include the chain, so that an auditor can replay decisions (JSON only)"
        name="chain"
        defaultChecked
        disabled={format !== 'json'}
      />
      <Checkbox label="Compress with gzip" name="gzip" />
    </>
  );
}

export function Exports() {
  const { keel, can } = useWorkspace();
  const exports = usePages(
    '/v1/compliance/exports',
    {},
    { pollWhile: (rows) => rows.some(({ status }) => status === 'queued' || status === 'running') },
  );
  const create = (entries: Entries) =>
    keel.request('post', '/v1/compliance/exports', {
      query: { include_chain_entries: entries.checked('chain') },
      body: {
        export_type: entries.choice<Export['export_type']>('type'),
        format: entries.choice<Export['format']>('format'),
        compress_gzip: entries.checked('gzip'),
        filters: { created_at_from: entries.optional('from'), created_at_to: entries.optional('to') },
      },
    });
  const actionsFor = ({ export_id: id, status, manifest }: Export) => (
    <>
      {status === 'completed' && (
        <>
          <ActionButton
            label="Download"
            className="small"
            run={async () => saveReply(await keel.compliance.downloadExport(id), `export-${id}`)}
          />
          <button type="button" className="small" onClick={() => saveJson(`manifest-${id}.json`, manifest)}>
            Manifest
          </button>
        </>
      )}
      {can.configure && (
        <FormButton
          label="Delete"
          title="Delete this export?"
          className="small"
          danger
          run={() => keel.request('delete', '/v1/compliance/exports/{id}', { params: { id } })}
        >
          <p>The stored file is deleted. Copies that were downloaded still verify.</p>
        </FormButton>
      )}
    </>
  );
  return (
    <Card
      title="Exports"
      note="An auditor needs the export, its manifest and the public keys. Send the keys by a separate route."
      actions={
        <>
          <ActionButton
            label="Public keys"
            run={async () => saveJson('keys.json', await keel.compliance.keys())}
          />
          <FormButton label="New export" submit="Create export" className="primary" run={create}>
            <ExportFields />
          </FormButton>
        </>
      }
    >
      <Loaded query={exports}>
        {(rows) => (
          <Table
            label="Exports"
            rows={rows}
            rowKey={({ export_id }) => export_id}
            empty={
              <Empty title="No exports yet">
                An export is signed, and can be checked with no access to this server.
              </Empty>
            }
            columns={[
              {
                head: 'Contents',
                cell: (each) => (
                  <>
                    {TYPES[each.export_type]}
                    <small className="muted">
                      {each.format.toUpperCase()}
                      {each.include_chain_entries && ', with the chain'}
                    </small>
                  </>
                ),
              },
              { head: 'Created', kind: 'wide', cell: ({ created_at }) => <Time at={created_at} /> },
              {
                head: 'Status',
                cell: ({ status, error_message }) => (
                  <>
                    <Badge tone={TONES[status]}>{status}</Badge>
                    {error_message && <small>{error_message}</small>}
                  </>
                ),
              },
              {
                head: 'Records',
                kind: 'number wide',
                cell: ({ manifest }) => manifest && count(manifest.record_count),
              },
              {
                head: 'Size',
                kind: 'number wide',
                cell: ({ size_bytes }) => size_bytes !== null && size(size_bytes),
              },
              { head: 'Actions', kind: 'actions', cell: actionsFor },
            ]}
          />
        )}
      </Loaded>
      <More pages={exports} />
    </Card>
  );
}
