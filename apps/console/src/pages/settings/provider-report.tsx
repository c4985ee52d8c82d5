import { useState, type ReactNode } from 'react';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { Dialog } from '../../ui/dialog.js';
import type { Entries } from '../../ui/entries.js';
import { MoneyField } from '../../ui/fields.js';
import { ActionButton, Form } from '../../ui/form.js';
import { Notice } from '../../ui/states.js';
import { Code } from '../../ui/values.js';
import { ProviderForm } from './provider-form.js';
import { ShowReport, useProviderTesting, type Report } from './provider-testing.js';

function PriceFix({ report: { test, saved } }: { report: Report }) {
  const { keel } = useWorkspace();
  const testing = useProviderTesting();
  async function setPrice(entries: Entries) {
    const rate = (name: string) => (entries.checked('free') ? 0 : entries.micros(name));
    const usd_micros = { per_million_tokens: { input: rate('input'), output: rate('output') } };
    const body = { provider: test.provider, model: '*unlisted', usd_micros };
    await keel.request('put', '/v1/projects/{project_id}/prices', { body });
    await testing.report(test.provider, saved);
  }
  return (
    <Form
      submit="Set price"
      run={setPrice}
      buttons={
        <button name="free" formNoValidate>
          They are free
        </button>
      }
    >
      <div className="fields pairs">
        <MoneyField label="1M input tokens" name="input" required />
        <MoneyField label="1M output tokens" name="output" required />
      </div>
    </Form>
  );
}

interface FixProps {
  problem: Schemas['ProviderProblem'];
  report: Report;
  /** Opens the form, for a fix that needs the key to be typed again. */
  edit: (baseUrl?: string) => void;
}

function Fix({ problem: { code, host, base_url }, report, edit }: FixProps) {
  const testing = useProviderTesting();
  const { test, saved } = report;
  if (code === 'unpriced_models') return <PriceFix report={report} />;
  if (host) return <Code label="setting">{`KEEL_ALLOW_PRIVATE_HOSTS=${host}`}</Code>;
  if (!base_url) return null;
  return (
    <div className="row">
      <ActionButton
        label="Use that address"
        className="primary"
        run={async () => (saved ? testing.save(test.provider, { ...saved, base_url }, true) : edit(base_url))}
      />
    </div>
  );
}

function Findings({ report, edit, close }: Omit<FixProps, 'problem'> & { close: () => void }) {
  const testing = useProviderTesting();
  const { test, saved } = report;
  const isRefusedHere = test.problems.some(({ code }) => code === 'private_address');
  return (
    <>
      <Notice tone={test.ok ? 'good' : 'bad'}>
        {saved && 'Saved. '}
        {test.ok
          ? 'The address and the key work.'
          : isRefusedHere
            ? 'The provider was not reached.'
            : test.message}
      </Notice>
      {test.problems.map((problem) => (
        <div key={problem.code} className="card padded stack">
          <p>{problem.message}</p>
          <Fix problem={problem} report={report} edit={edit} />
        </div>
      ))}
      <div className="row buttons">
        <button type="button" onClick={close}>
          Done
        </button>
        {!test.ok && (
          <>
            <ActionButton label="Test again" run={() => testing.report(test.provider, saved)} />
            <button type="button" onClick={() => edit()}>
              Change settings
            </button>
          </>
        )}
      </div>
    </>
  );
}

function ReportDialog({ report, close }: { report: Report; close: () => void }) {
  const { provider } = report.test;
  const existing = useGet('/v1/projects/{project_id}/providers').data?.items.find(
    (each) => each.provider === provider,
  );
  const [editing, setEditing] = useState<{ of: Report; baseUrl?: string }>();
  return (
    <Dialog title={`Test of ${provider}`} onClose={close}>
      {existing && editing?.of === report ? (
        <ProviderForm existing={{ ...existing, base_url: editing.baseUrl ?? existing.base_url }} />
      ) : (
        <Findings report={report} close={close} edit={(baseUrl) => setEditing({ of: report, baseUrl })} />
      )}
    </Dialog>
  );
}

/** Shows what a provider's test found, with the fix for each problem, over whichever page asked for it. */
export function ProviderReports({ children }: { children: ReactNode }) {
  const [report, show] = useState<Report>();
  return (
    <ShowReport value={show}>
      {children}
      {report && <ReportDialog report={report} close={() => show(undefined)} />}
    </ShowReport>
  );
}
