import { useDeferredValue, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { count, counted } from '../../text/words.js';
import { Field } from '../../ui/fields.js';
import { Card } from '../../ui/page.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Paged, Table, type Column } from '../../ui/table.js';
import { Badge, Clipped } from '../../ui/values.js';
import { toolPrice } from '../activity/target.js';
import { useTools, type Server, type Tool } from './catalogue.js';
import { toolHref } from './links.js';
import { ToolStatus } from './standing.js';
import { ToolDrawer } from './tool-drawer.js';

const columnsOf = ({ slug }: Server): Column<Tool>[] => [
  {
    head: 'Tool',
    cell: ({ name }) => (
      <Link className="row-link whole" href={toolHref(slug, name)}>
        <Clipped>{name}</Clipped>
      </Link>
    ),
  },
  {
    head: 'Description',
    kind: 'rest wide',
    cell: ({ description }) => (
      <span className="muted">
        <Clipped>{description?.slice(0, 300) ?? ''}</Clipped>
      </span>
    ),
  },
  {
    head: 'Status',
    cell: ({ status, findings }) => (
      <div className="badges">
        <ToolStatus is={status} />
        {findings.length > 0 && <Badge tone="bad">Flagged</Badge>}
      </div>
    ),
  },
  { head: 'Price', kind: 'number', cell: ({ price_micros }) => toolPrice(price_micros) },
];

/** Those that have every word. First come those with the words in their name, and of those the ones that need a look. */
function matching(tools: Tool[], search: string): Tool[] {
  const words = search.toLowerCase().split(/\s+/);
  const hasAll = (text: string) => {
    const lower = text.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
  return tools
    .filter(({ prefixed_name, description }) => hasAll(`${prefixed_name} ${description ?? ''}`))
    .map((tool) => ({
      tool,
      rank: (hasAll(tool.name) ? 0 : 2) + (tool.status === 'active' && tool.findings.length === 0 ? 1 : 0),
    }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ tool }) => tool);
}

export function ToolList({ server }: { server: Server }) {
  const tools = useTools(server);
  const [typed, setTyped] = useState('');
  const search = useDeferredValue(typed);
  const [address, setAddress] = useSearchParams();
  const all = tools.data ?? [];
  const found = matching(all, search);
  const opened = all.find(({ name }) => name === address.get('tool'));
  const empty =
    all.length > 0 ? (
      <Empty title="No tool matches" />
    ) : (
      <Empty title={server.pinned_at ? 'It offers no tools' : 'Its tools appear when it first answers'} />
    );
  return (
    <>
      <Card
        title="Tools"
        note={
          all.length > 0 &&
          (found.length < all.length ? `${count(found.length)} of ` : '') + counted(all.length, 'tool')
        }
        actions={
          <Field
            label="Search"
            type="search"
            placeholder="Name or description"
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
        }
      >
        <Loaded query={tools}>
          {() => (
            <Paged key={search} rows={found} size={100}>
              {(rows) => (
                <Table
                  label="Tools"
                  rows={rows}
                  rowKey={({ name }) => name}
                  columns={columnsOf(server)}
                  empty={empty}
                />
              )}
            </Paged>
          )}
        </Loaded>
      </Card>
      {opened && <ToolDrawer server={server} tool={opened} onClose={() => setAddress([])} />}
    </>
  );
}
