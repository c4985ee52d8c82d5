import { useState } from 'react';
import { leavesOf } from '#policy';
import type { Schemas } from '#sdk';
import type { Entries } from '../../ui/entries.js';
import { Field, Select, TextArea } from '../../ui/fields.js';
import { useSeen } from './seen.js';

function objectFrom(entries: Entries, name: string, example: string): Record<string, unknown> {
  try {
    return JSON.parse(entries.text(name) || '{}') as Record<string, unknown>;
  } catch {
    throw new Error(`The ${name} field is not valid JSON. Write an object such as ${example}.`);
  }
}

const CONTEXT = '{"tier": "free"}';
const ARGUMENTS = '{"amount": 250}';
const TOOL_CALL = 'mcp.tool.call';

const resourceOf = <Attributes,>(attributes: Attributes) => ({ type: 'request', id: 'dry-run', attributes });

function modelCallFrom(entries: Entries) {
  return {
    action: { name: entries.text('action') },
    resource: resourceOf({
      provider: entries.text('provider'),
      model: entries.text('model'),
      operation: 'generate.text',
      estimated_input_tokens: entries.number('input'),
      max_output_tokens_requested: entries.number('output'),
      tool_names: entries.list('tools'),
    }),
  };
}

function toolCallFrom(entries: Entries) {
  const model = `${entries.text('server')}__${entries.text('tool')}`;
  return {
    action: { name: TOOL_CALL },
    resource: resourceOf({ provider: 'mcp', model, operation: TOOL_CALL }),
    arguments: objectFrom(entries, 'arguments', ARGUMENTS),
  };
}

export function requestFrom(entries: Entries) {
  return {
    ...(entries.text('kind') === 'tool' ? toolCallFrom(entries) : modelCallFrom(entries)),
    subject: { type: entries.text('type'), id: entries.text('id') },
    context: objectFrom(entries, 'context', CONTEXT),
  };
}

function ModelFields() {
  const { textsOf } = useSeen();
  return (
    <div className="fields pairs">
      <Field
        label="Provider"
        name="provider"
        suggestions={textsOf('provider')}
        required
        defaultValue="openai"
      />
      <Field label="Model" name="model" suggestions={textsOf('model')} required defaultValue="gpt-4o-mini" />
      <Field label="Input tokens" name="input" type="number" min={0} defaultValue={1000} />
      <Field label="Most output tokens" name="output" type="number" min={1} defaultValue={500} />
      <Field label="Action name" name="action" required defaultValue="ai.generate" />
      <Field label="Tools offered" name="tools" placeholder="search, send_email" />
    </div>
  );
}

function ToolFields({ server: first = '', tool }: { server?: string; tool?: string }) {
  const [server, setServer] = useState(first);
  const { textsOf } = useSeen({ servers: [server], tools: [] });
  return (
    <>
      <div className="fields pairs">
        <Field
          label="MCP server"
          name="server"
          required
          suggestions={textsOf('attrs.server')}
          value={server}
          onChange={({ target }) => setServer(target.value)}
        />
        <Field
          label="Tool name"
          name="tool"
          required
          suggestions={textsOf('attrs.tool')}
          defaultValue={tool}
        />
      </div>
      <TextArea label="Arguments (JSON)" name="arguments" placeholder={ARGUMENTS} spellCheck={false} />
    </>
  );
}

/** The first value that a policy's rules compare a field with. */
function firstValueIn(document: Schemas['PolicyDocument'] | undefined, field: string): string | undefined {
  return document?.rules
    .flatMap((rule) => leavesOf(rule.if))
    .flatMap(([, leaf]) => ('field' in leaf && leaf.field === field ? [leaf.value].flat() : []))
    .find((value) => typeof value === 'string');
}

/** The request of a dry run. It starts as a call to the tool that `document` names, if that names one. */
export function CallFields({ document }: { document?: Schemas['PolicyDocument'] }) {
  const { textsOf } = useSeen();
  const [server, tool] = [firstValueIn(document, 'attrs.server'), firstValueIn(document, 'attrs.tool')];
  const [kind, setKind] = useState((server ?? tool) ? 'tool' : 'model');
  return (
    <>
      <Select
        label="Kind of call"
        name="kind"
        options={{ model: 'To a model', tool: 'To an MCP tool' }}
        value={kind}
        onChange={({ target }) => setKind(target.value)}
      />
      {kind === 'tool' ? <ToolFields server={server} tool={tool} /> : <ModelFields />}
      <div className="fields pairs">
        <Field
          label="Subject type"
          name="type"
          suggestions={textsOf('subject.type')}
          required
          defaultValue="user"
        />
        <Field label="Subject id" name="id" suggestions={textsOf('subject.id')} required defaultValue="u1" />
      </div>
      <TextArea label="Context (JSON)" name="context" rows={1} placeholder={CONTEXT} spellCheck={false} />
    </>
  );
}
