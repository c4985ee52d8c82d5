import { Link, useLocation } from 'wouter';
import { useWorkspace } from '../../api/workspace.js';
import { revealed } from '../../text/words.js';
import { Dialog } from '../../ui/dialog.js';
import { MoneyField } from '../../ui/fields.js';
import { FormButton } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Empty, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { Facts, Json } from '../../ui/values.js';
import { activityHref } from '../activity/links.js';
import { toolPrice } from '../activity/target.js';
import type { Rule } from '../policies/actions.js';
import { NEW_POLICY, documentText, storeDraft } from '../policies/draft.js';
import { RuleFields, readRule } from '../policies/rule-form.js';
import type { Server, Tool } from './catalogue.js';
import { Findings, ToolStatus } from './standing.js';
import { parametersOf } from './tool-parameters.js';

interface OfTool {
  server: Server;
  tool: Tool;
}

function AddRule({ server, tool }: OfTool) {
  const { project } = useWorkspace();
  const [, navigate] = useLocation();
  const start: Rule = {
    if: {
      all: [
        { field: 'attrs.server', op: 'eq', value: server.slug },
        { field: 'attrs.tool', op: 'eq', value: tool.name },
      ],
    },
    action: 'require_human_review',
  };
  return (
    <FormButton
      label="Add a rule"
      submit="Continue"
      className="primary"
      run={(entries) => {
        const text = documentText({ rules: [readRule(entries, start)] });
        storeDraft(project.id, NEW_POLICY, {
          name: `Calls to ${tool.prefixed_name}`,
          description: '',
          text,
          isActive: true,
        });
        navigate(`/policies/${NEW_POLICY}`);
      }}
    >
      <p className="muted">
        Add a condition to test an argument. The rule opens as a new policy, and does nothing until you save
        that.
      </p>
      <RuleFields rule={start} />
    </FormButton>
  );
}

function EditPrice({ server: { slug }, tool }: OfTool) {
  const { keel } = useWorkspace();
  async function save(micros: number) {
    // The prices are replaced as a whole, so they are read as late as can be.
    const { tool_prices } = await keel.request('get', '/v1/mcp/servers/{slug}', { params: { slug } });
    const prices = Object.entries({ ...tool_prices, [tool.name]: micros }).filter(([, price]) => price > 0);
    await keel.request('patch', '/v1/mcp/servers/{slug}', {
      params: { slug },
      body: { tool_prices: Object.fromEntries(prices) },
    });
  }
  return (
    <FormButton
      label="Edit price"
      submit="Save"
      run={(entries) => save(entries.optionalMicros('price') ?? 0)}
    >
      <MoneyField
        label="Price of one call"
        name="price"
        micros={tool.price_micros || undefined}
        placeholder="Free"
        hint="It counts against the same budgets as model calls."
      />
    </FormButton>
  );
}

function Parameters({ tool }: { tool: Tool }) {
  return (
    <Card title="Parameters">
      <Table
        label="Parameters"
        rows={parametersOf(tool.definition.inputSchema)}
        rowKey={({ path }) => path}
        empty={<Empty title="It names none" />}
        columns={[
          {
            head: 'Name',
            cell: ({ path, types, required }) => (
              <div className="parameter">
                <code>{revealed(path)}</code>
                <small className="muted">
                  {revealed(types.join(' or ') || 'any')}
                  {required && ', required'}
                </small>
              </div>
            ),
          },
          {
            head: 'Description',
            cell: ({ description = '', choices }) => (
              <>
                <p className="prose">{revealed(description)}</p>
                {choices.length > 0 && (
                  <small className="muted prose">
                    One of {revealed(choices.map((each) => JSON.stringify(each)).join(', '))}
                  </small>
                )}
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

export function ToolDrawer({ onClose, ...of }: OfTool & { onClose: () => void }) {
  const { can } = useWorkspace();
  const { server, tool } = of;
  return (
    <Dialog title={revealed(tool.name)} shape="drawer" onClose={onClose}>
      {tool.status !== 'active' && (
        <Notice tone="warn">
          Nobody has accepted this definition, so agents cannot see or call the tool.{' '}
          <Link href="/tools/changes">Review changes</Link>
        </Notice>
      )}
      <Findings of={tool.findings} />
      <div className="card padded stack">
        <Facts
          of={{
            'Full name': <code>{revealed(tool.prefixed_name)}</code>,
            Description: tool.description && <p className="prose">{revealed(tool.description)}</p>,
            Status: <ToolStatus is={tool.status} />,
            Price: toolPrice(tool.price_micros),
          }}
        />
        <div className="row">
          {can.configure && (
            <>
              <AddRule {...of} />
              <EditPrice {...of} />
            </>
          )}
          <Link className="button" href={activityHref({ server: server.slug, tool: tool.name })}>
            See its calls
          </Link>
        </div>
      </div>
      <Parameters tool={tool} />
      <details className="card padded">
        <summary>The whole definition</summary>
        <div className="stack">
          <Json label="definition" value={tool.definition} />
          <Facts of={{ Digest: <code>{tool.digest}</code> }} />
        </div>
      </details>
    </Dialog>
  );
}
