import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useAction, useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted } from '../../text/words.js';
import { Card } from '../../ui/page.js';
import { Loaded, Problem } from '../../ui/states.js';
import { Code, Time } from '../../ui/values.js';
import { Checks, namedBodies } from './checks.js';
import { Conversation } from './conversation.js';
import { Erase } from './erase.js';

function Contents({ capture }: { capture: Schemas['Capture'] }) {
  return (
    <>
      <Conversation of={capture} />
      <Checks bodies={capture.bodies} kind={capture.kind} />
      {namedBodies(capture.bodies, capture.kind).map(([name, { content, encoding, size_bytes }]) => (
        <details key={name}>
          <summary>{`${name} (${count(size_bytes)} bytes${encoding === 'base64' ? ', in base64' : ''})`}</summary>
          <Code label={name.toLowerCase()}>{content}</Code>
        </details>
      ))}
      <p className="muted">
        Kept until <Time at={capture.expires_at} />.
      </p>
    </>
  );
}

/** It is read only when asked for, since each reading goes on the chain. */
function Captured({ id, session }: { id: string; session: Schemas['CaptureSession'] }) {
  const { keel } = useWorkspace();
  const reading = useAction(() => keel.request('get', '/v1/captures/{id}', { params: { id } }));
  return (
    <>
      {reading.data && <Contents capture={reading.data} />}
      <Problem error={reading.error} />
      <div className="row">
        {!reading.data && (
          <button
            type="button"
            aria-disabled={reading.isPending}
            onClick={() => reading.isPending || reading.mutate()}
          >
            Show request and reply
          </button>
        )}
        <Erase label="Erase capture" what={{ permit_id: id }}>
          This call's request and reply are erased. Later calls of its session may repeat them as history.
        </Erase>
        <Link href={`/sessions/${session.id}`}>Open its session ({counted(session.calls, 'call')})</Link>
      </div>
    </>
  );
}

/** A call's capture, for those who may read it. */
export function PermitCapture({ permit: { id, surface } }: { permit: Schemas['Permit'] }) {
  const enabled = useWorkspace().can.configure && surface !== 'permits';
  const sessions = useGet('/v1/capture-sessions', { query: { permit_id: id } }, { enabled, live: true });
  if (!enabled) return null;
  return (
    <Card title="Capture" note={sessions.data?.items[0] && 'Each reading goes on the chain.'}>
      <div className="padded stack">
        <Loaded query={sessions}>
          {({ items: [session] }) =>
            session ? (
              <Captured id={id} session={session} />
            ) : (
              <p className="muted">
                No copy of this call is stored.{' '}
                <Link href="/settings/capture">Choose which calls are captured</Link>
              </p>
            )
          }
        </Loaded>
      </div>
    </Card>
  );
}
