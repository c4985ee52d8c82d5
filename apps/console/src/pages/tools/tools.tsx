import { Link, useLocation } from 'wouter';
import { useWorkspace } from '../../api/workspace.js';
import { count, counted, revealed } from '../../text/words.js';
import { FormButton } from '../../ui/form.js';
import { Page, Tabs } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Table, type Column } from '../../ui/table.js';
import { Badge, Clipped, Time } from '../../ui/values.js';
import { useServers, type Server } from './catalogue.js';
import { Changes } from './changes.js';
import { Connect } from './connect.js';
import { serverHref } from './links.js';
import { ServerFields, settingsFrom } from './server-form.js';
import { Health, usePendingChanges } from './standing.js';

const COLUMNS: Column<Server>[] = [
  {
    head: 'Server',
    cell: ({ slug, display_name }) => (
      <>
        <Link className="row-link" href={serverHref(slug)}>
          <Clipped>{slug}</Clipped>
        </Link>
        {display_name && (
          <small className="muted">
            <Clipped>{display_name}</Clipped>
          </small>
        )}
      </>
    ),
  },
  {
    head: 'Status',
    cell: (server) => (
      <>
        <div className="badges">
          <Health of={server} />
          {server.pending_changes > 0 && (
            <Badge tone="warn">{counted(server.pending_changes, 'change')}</Badge>
          )}
          {server.flagged_count > 0 && <Badge tone="bad">{count(server.flagged_count)} flagged</Badge>}
        </div>
        {server.enabled && server.health.message && (
          <small className="muted prose">{revealed(server.health.message)}</small>
        )}
      </>
    ),
  },
  {
    head: 'Address',
    kind: 'wide',
    cell: ({ upstream_url, local }) => <Clipped>{upstream_url ?? `Local: ${local}`}</Clipped>,
  },
  { head: 'Checked', kind: 'wide', cell: ({ health }) => <Time at={health.checked_at} otherwise="Never" /> },
  { head: 'Tools', kind: 'number', cell: ({ tool_count }) => count(tool_count) },
];

function AddServer() {
  const { keel } = useWorkspace();
  const [, navigate] = useLocation();
  return (
    <FormButton
      label="Add server"
      title="Add an MCP server"
      className="primary"
      run={async (entries) => {
        const body = { slug: entries.text('slug'), ...settingsFrom(entries) };
        const { slug } = await keel.request('post', '/v1/mcp/servers', { body, timeoutMs: Infinity });
        navigate(serverHref(slug));
      }}
    >
      <ServerFields />
    </FormButton>
  );
}

function Servers({ servers }: { servers: Server[] }) {
  return (
    <>
      <div className="card">
        <Table
          label="MCP servers"
          rows={servers}
          rowKey={({ id }) => id}
          columns={COLUMNS}
          empty={
            <Empty title="No MCP servers yet">
              An MCP server gives an agent tools, such as reading files or issuing refunds. Add one here, and
              connect the agent to Keel in its place. Keel then keeps the server's credentials, checks each
              call against your policies, and signs a permit for it.
            </Empty>
          }
        />
      </div>
      <Connect servers={servers} />
    </>
  );
}

export function ToolsPage() {
  const { can } = useWorkspace();
  const [location] = useLocation();
  const pending = usePendingChanges();
  const View = location === '/tools/changes' ? Changes : Servers;
  return (
    <Page
      title="Tools"
      note="The MCP servers that agents reach through Keel."
      actions={can.configure && <AddServer />}
    >
      <Tabs
        label="Tools"
        links={{
          '/tools': 'Servers',
          '/tools/changes': pending > 0 ? `Changes (${count(pending)})` : 'Changes',
        }}
      />
      <Loaded query={useServers()}>{(servers) => <View servers={servers} />}</Loaded>
    </Page>
  );
}
