import { useState } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { counted } from '../../text/words.js';
import type { Entries } from '../../ui/entries.js';
import { Field, Select } from '../../ui/fields.js';
import { Form, FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Time } from '../../ui/values.js';
import { Erase } from './erase.js';

type Setting = Schemas['CaptureSetting'];

const MODES = { off: 'None', all: 'All calls', failures: 'Failed and denied calls', sample: 'A sample' };

export function useCaptureSetting() {
  const { project } = useWorkspace();
  return useGet('/v1/projects/{project_id}/capture', { params: { project_id: project.id } });
}

export function describeSetting({ mode, sample_percent, retention_days }: Setting): string {
  if (mode === 'off') return 'Capture is off.';
  const calls = mode === 'sample' ? `${sample_percent}% of calls` : MODES[mode];
  return `${calls} are captured, and kept for ${counted(retention_days, 'day')}.`;
}

export function Drops({ setting: { dropped_calls, last_dropped_at } }: { setting: Setting }) {
  if (dropped_calls === 0) return null;
  return (
    <Notice tone="warn">
      {counted(dropped_calls, 'call')} could not be captured, the last on <Time at={last_dropped_at} />. The
      server had no room for them, or could not write them. The calls themselves were not affected.
    </Notice>
  );
}

function SettingForm({ setting }: { setting: Setting }) {
  const { keel, project } = useWorkspace();
  const [mode, setMode] = useState(setting.mode);
  const save = (entries: Entries) =>
    keel.request('patch', '/v1/projects/{project_id}/capture', {
      params: { project_id: project.id },
      body: { mode, sample_percent: entries.number('percent'), retention_days: entries.number('days') },
    });
  return (
    <Form submit="Save" run={save}>
      <div className="columns thirds top">
        <Select
          label="Calls to capture"
          options={MODES}
          value={mode}
          onChange={({ target }) => setMode(target.value as Setting['mode'])}
        />
        {mode === 'sample' && (
          <Field
            label="Percent of calls"
            name="percent"
            type="number"
            min={0.01}
            max={100}
            step="any"
            required
            defaultValue={setting.sample_percent}
            hint="A session that has an id is kept whole, or not at all."
          />
        )}
        <Field
          label="Days to keep"
          name="days"
          type="number"
          min={1}
          max={365}
          required
          defaultValue={setting.retention_days}
          hint="This applies to what is already stored too."
        />
      </div>
    </Form>
  );
}

function EraseSubject() {
  const { keel } = useWorkspace();
  const erase = (entries: Entries) =>
    keel.request('post', '/v1/capture-erasures', {
      body: { subject: { type: entries.text('type'), id: entries.text('id') } },
    });
  return (
    <FormButton
      label="Erase a subject"
      submit="Erase"
      danger
      run={erase}
      outcome={({ erased_calls }) => (
        <Notice tone={erased_calls > 0 ? 'good' : 'warn'}>Erased {counted(erased_calls, 'capture')}.</Notice>
      )}
    >
      <p>Every capture of one user, agent or key is erased. This cannot be undone, and goes on the chain.</p>
      <Field label="Subject type" name="type" required defaultValue="user" />
      <Field label="Subject id" name="id" required />
    </FormButton>
  );
}

export function CaptureSetting() {
  const { can } = useWorkspace();
  return (
    <Card
      title="Capture"
      note="Keel can keep requests and replies, encrypted and with secrets masked. Only owners and admins can read them, and each reading goes on the chain."
      actions={
        can.configure && (
          <>
            <EraseSubject />
            <Erase label="Erase everything" what={{ all: true }}>
              Every request and reply that this project has captured is erased.
            </Erase>
          </>
        )
      }
    >
      <div className="padded stack">
        <Loaded query={useCaptureSetting()}>
          {(setting) => (
            <>
              <Notice tone={setting.mode === 'off' ? 'info' : 'good'}>
                {describeSetting(setting)}{' '}
                {can.configure && setting.mode !== 'off' && <Link href="/sessions">See the sessions</Link>}
              </Notice>
              <Drops setting={setting} />
              {can.configure && <SettingForm setting={setting} />}
            </>
          )}
        </Loaded>
      </div>
    </Card>
  );
}
