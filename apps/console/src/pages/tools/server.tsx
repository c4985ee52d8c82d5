import { Link, useLocation } from 'wouter';
import { useGet } from '../../api/queries.js';
import { useWorkspace } from '../../api/workspace.js';
import { count, revealed } from '../../text/words.js';
import { ActionButton, FormButton, Switch } from '../../ui/form.js';
import { Page } from '../../ui/page.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Facts, Time } from '../../ui/values.js';
import { activityHref } from '../activity/links.js';
import type { Server } from './catalogue.js';
import { ServerFields, TRANSPORTS, settingsFrom } from './server-form.js';
import { Health, PendingNotice } from './standing.js';
import { ToolList } from './tool-list.js';

/** Keel answers once it has heard from the server, which may take a minute. */
const requestTo = ({ slug }: Server) => ({ params: { slug }, timeoutMs: Infinity });

function Actions({ server }: { server: Server }) {
  const { keel } = useWorkspace();
  const [, navigate] = useLocation();
  const request = requestTo(server);
  return (
    <>
      {server.enabled && (
        <ActionButton
          label="Refresh"
          run={() => keel.request('post', '/v1/mcp/servers/{slug}/refresh', request)}
        />
      )}
      <FormButton
        label="Edit"
        title={`Edit ${server.slug}`}
        submit="Save"
        run={(entries) =>
          keel.request('patch', '/v1/mcp/servers/{slug}', { ...request, body: settingsFrom(entries) })
        }
      >
        <ServerFields of={server} />
      </FormButton>
      <FormButton
        label="Archive"
        title={`Archive ${server.slug}?`}
        danger
        run={async () => {
          await keel.request('post', '/v1/mcp/servers/{slug}/archive', request);
          navigate('/tools');
        }}
      >
        <p>
          Agents lose its tools at once. Its credentials, prices and accepted definitions are deleted. Its
          calls stay in the evidence.
        </p>
      </FormButton>
    </>
  );
}

function Summary({ server }: { server: Server }) {
  const { keel, can } = useWorkspace();
  const { health, enabled, transport } = server;
  return (
    <div className="card padded columns top">
      <Facts
        of={{
          Address: server.upstream_url ?? `Local: ${server.local}`,
          Transport: transport === 'stdio' ? 'stdio' : TRANSPORTS[transport],
          'Secret headers': server.header_names.join(', ') || null,
          Changes: server.trust_changes ? 'Trusted, and served with no review' : 'Withheld until accepted',
          'Open to agents': (
            <Switch
              label={`${server.slug} is open to agents`}
              on={enabled}
              disabled={!can.configure}
              run={() =>
                keel.request('patch', '/v1/mcp/servers/{slug}', {
                  ...requestTo(server),
                  body: { enabled: !enabled },
                })
              }
            />
          ),
        }}
      />
      <Facts
        of={{
          Checked: <Time at={health.checked_at} otherwise="Never" />,
          Software: health.server_name && `${health.server_name} ${health.server_version ?? ''}`,
          Protocol: health.protocol_version,
          Prompts: server.prompt_count > 0 && count(server.prompt_count),
        }}
      />
    </div>
  );
}

export default function ServerPage({ slug }: { slug: string }) {
  const { can } = useWorkspace();
  const query = useGet('/v1/mcp/servers/{slug}', { params: { slug } }, { live: true });
  const { data } = query;
  return (
    <Page
      title={revealed(data?.display_name ? `${data.display_name} (${data.slug})` : slug)}
      note={
        <>
          {data && <Health of={data} />}{' '}
          <Link href={activityHref({ server: data?.slug ?? slug })}>Its calls</Link> ·{' '}
          <Link href="/tools">All servers</Link>
        </>
      }
      actions={can.configure && data && <Actions server={data} />}
    >
      <Loaded query={query}>
        {(server) => (
          <>
            {server.enabled && server.health.message && (
              <Notice tone="bad">{revealed(server.health.message)}</Notice>
            )}
            <PendingNotice count={server.pending_changes} />
            {server.warnings.length > 0 && (
              <Notice tone="warn">
                {server.warnings.map((warning, index) => (
                  <p key={index}>{revealed(warning)}</p>
                ))}
              </Notice>
            )}
            <Summary server={server} />
            <ToolList server={server} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
