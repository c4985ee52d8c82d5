import { useMutation } from '@tanstack/react-query';
import { FileSearch } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Verification } from '#evidence';
import { connect } from '../../api/session.js';
import { humanize } from '../../text/words.js';
import { ActionButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Loading, Notice, Problem } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Badge, Facts } from '../../ui/values.js';
import type { Examination, FileRole } from './verify-files.js';

const VERDICTS = {
  supported: ['good', 'Proved'],
  disproved: ['bad', 'Disproved'],
  insufficient_evidence: ['plain', 'Not shown'],
} as const;
const SERVER_KEYS = 'the keys that this server publishes';

/** Verifies files in a worker. A new set of files, or leaving the page, ends the one under way. */
function useExamination() {
  const running = useRef<Worker>(null);
  useEffect(() => () => running.current?.terminate(), []);
  return useMutation({
    mutationFn(files: File[]) {
      running.current?.terminate();
      const worker = new Worker(new URL('./verify.worker.ts', import.meta.url), { type: 'module' });
      running.current = worker;
      return new Promise<Examination>((resolve, reject) => {
        worker.onmessage = ({ data }: MessageEvent<Examination>) => resolve(data);
        worker.onerror = ({ message }) =>
          reject(new Error(`The files could not be checked. ${message || 'Reload the page and try again.'}`));
        worker.postMessage(files);
      }).finally(() => worker.terminate());
    },
  });
}

function Outcome({ verification: { failure, claims, artifact } }: { verification: Verification }) {
  return (
    <Card title="Result">
      {failure ? (
        <Notice tone="bad">
          <strong>Verification failed.</strong> <code>{failure.code}</code>
          <p>{failure.message}</p>
          <p>{failure.advice}</p>
        </Notice>
      ) : (
        <Notice tone="good">
          <strong>Verified.</strong> The table says what these files prove, and what they cannot show either
          way.
        </Notice>
      )}
      <Table
        label="Claims"
        rows={claims}
        rowKey={({ name }) => name}
        columns={[
          {
            head: 'Verdict',
            cell: ({ verdict }) => <Badge tone={VERDICTS[verdict][0]}>{VERDICTS[verdict][1]}</Badge>,
          },
          {
            head: 'Claim',
            cell: ({ title, message }) => (
              <>
                {title}
                {!failure && <small className="muted">{message}</small>}
              </>
            ),
          },
        ]}
      />
      <details className="padded">
        <summary>What the file says that it is</summary>
        <Facts
          of={Object.fromEntries(
            Object.entries(artifact).map(([name, value]) => [humanize(name), <code>{value}</code>]),
          )}
        />
      </details>
    </Card>
  );
}

export function Verifier() {
  const [files, setFiles] = useState<File[]>([]);
  const examination = useExamination();
  const { roles = [], verification } = examination.data ?? {};
  const namesOf = (role: FileRole) =>
    files.filter((_, index) => roles[index] === role).map(({ name }) => name);
  const nameOf = (role: FileRole) => namesOf(role).at(-1) ?? <span className="muted">Not added yet</span>;
  function add(added: File[]) {
    setFiles([...files, ...added]);
    examination.mutate([...files, ...added]);
  }
  function clear() {
    setFiles([]);
    examination.reset();
  }
  const addServerKeys = async () =>
    add([new File([JSON.stringify(await connect().compliance.keys())], SERVER_KEYS)]);
  // A file that comes without its manifest has not failed: the manifest is still to be added.
  const awaitsManifest = verification?.failure?.code === 'MANIFEST_MISSING';

  return (
    <>
      <Card
        title="Files"
        note="They are checked in this browser. Nothing is uploaded."
        actions={
          files.length > 0 && (
            <button type="button" onClick={clear}>
              Start again
            </button>
          )
        }
      >
        <div className="padded stack">
          <label className="drop">
            <FileSearch />
            <strong>Drop an export, its manifest and the public keys</strong>
            <span className="muted">or choose them. Add any checkpoints that you kept.</span>
            <input
              type="file"
              multiple
              onChange={({ target }) => {
                add([...(target.files ?? [])]);
                target.value = '';
              }}
            />
          </label>
          <Problem error={examination.error} />
          {examination.isPending && <Loading />}
          {examination.isSuccess && (
            <Facts
              of={{
                Export: nameOf('export'),
                Manifest: nameOf('manifest'),
                'Public keys': namesOf('keys').at(-1) ?? (
                  <ActionButton label="Use this server's keys" className="small" run={addServerKeys} />
                ),
                Checkpoints: namesOf('checkpoint').join(', ') || undefined,
              }}
            />
          )}
          {awaitsManifest && <Notice tone="info">Not verified yet. Add this export's manifest.</Notice>}
          <small className="muted">
            This page comes from the server. To trust the server for nothing, run <code>keel-verify</code>{' '}
            with keys that you got by another route.
          </small>
        </div>
      </Card>
      {verification && !awaitsManifest && <Outcome verification={verification} />}
    </>
  );
}
