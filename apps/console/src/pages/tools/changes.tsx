import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import type { Schemas } from '#sdk';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted, humanize, revealed } from '../../text/words.js';
import { DialogButton } from '../../ui/dialog.js';
import { ActionButton, Form } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { Paged } from '../../ui/table.js';
import { Time } from '../../ui/values.js';
import type { Server } from './catalogue.js';
import { DefinitionDifference } from './definition-difference.js';
import { serverHref } from './links.js';
import { Findings, ToolStatus } from './standing.js';

type Change = Schemas['McpChange'];
type Accept = (changes: Change[]) => Promise<unknown>;

function AcceptAll({ changes, accept, onDone }: { changes: Change[]; accept: Accept; onDone: () => void }) {
  // Whatever the server changes while this is open has not been seen, and is not accepted.
  const [seen] = useState(changes);
  const flagged = seen.filter(({ findings }) => findings.length > 0).length;
  return (
    <Form submit={`Accept ${counted(seen.length, 'change')}`} run={() => accept(seen)} onDone={onDone}>
      <p>Agents will read these definitions, and can call these tools.</p>
      {flagged > 0 && <Notice tone="warn">The firewall found something in {count(flagged)} of them.</Notice>}
    </Form>
  );
}

function OneChange({ change, accept }: { change: Change; accept?: Accept }) {
  const title =
    change.kind === 'instructions'
      ? "The server's instructions"
      : `${humanize(change.kind)} ${revealed(change.name)}`;
  return (
    <article className="change" aria-label={title}>
      <div className="row spread">
        <div className="row">
          <h3>{title}</h3>
          <ToolStatus is={change.status} />
          <small className="muted">
            <Time at={change.changed_at} />
          </small>
        </div>
        {accept && <ActionButton label="Accept" className="small" run={() => accept([change])} />}
      </div>
      <Findings of={change.findings} />
      <DefinitionDifference of={change} />
    </article>
  );
}

function ServerChanges({ server: { id, slug, pending_changes } }: { server: Server }) {
  const { keel, project, can } = useWorkspace();
  const params = { slug };
  const changes = useQuery({
    queryKey: [project.id, 'changes', id, pending_changes],
    queryFn: async ({ signal }) =>
      (await keel.request('get', '/v1/mcp/servers/{slug}/changes', { params, signal })).items,
    placeholderData: keepPreviousData,
  });
  const accept: Accept = (chosen) =>
    keel.request('post', '/v1/mcp/servers/{slug}/changes/accept', {
      params,
      body: { digests: chosen.map(({ digest }) => digest) },
    });
  const all = changes.data ?? [];
  return (
    <Card
      title={slug}
      note={
        <>
          Each is withheld from agents until it is accepted.{' '}
          <Link href={serverHref(slug)}>Open the server</Link>
        </>
      }
      actions={
        can.configure &&
        all.length > 1 && (
          <DialogButton label="Accept all" title={`Accept every change of ${slug}?`}>
            {(close) => <AcceptAll changes={all} accept={accept} onDone={close} />}
          </DialogButton>
        )
      }
    >
      <Loaded query={changes}>
        {(rows) => (
          <Paged rows={rows} size={20}>
            {(shown) =>
              shown.map((change) => (
                <OneChange
                  key={`${change.kind} ${change.digest}`}
                  change={change}
                  accept={can.configure ? accept : undefined}
                />
              ))
            }
          </Paged>
        )}
      </Loaded>
    </Card>
  );
}

export function Changes({ servers }: { servers: Server[] }) {
  const changed = servers.filter(({ pending_changes }) => pending_changes > 0);
  if (changed.length > 0) return changed.map((server) => <ServerChanges key={server.id} server={server} />);
  return (
    <div className="card">
      <Empty title="No change is waiting">
        Keel records each tool's definition when its server is added. If the server later changes or adds one,
        it is withheld and shown here.
      </Empty>
    </div>
  );
}
