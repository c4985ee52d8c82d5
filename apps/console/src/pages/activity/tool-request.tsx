import { Fragment } from 'react';
import { useGet } from '../../api/queries.js';
import { counted, revealed } from '../../text/words.js';
import { Loaded, Notice } from '../../ui/states.js';
import { Facts } from '../../ui/values.js';
import { Findings } from '../tools/standing.js';
import { argumentRows } from './argument-rows.js';
import { namesOf } from './target.js';
import type { ToolCall } from './tool-call.js';

/** Past this, a value has a box that scrolls, and its size is given so that its end is not missed. */
const isLong = (text: string) => text.length > 120 || text.includes('\n');

function Value({ of: value }: { of: unknown }) {
  const text = typeof value === 'string' ? value : JSON.stringify(value, null, 2);
  // As JSON, so that the text "5" can be told from the number.
  if (!isLong(text)) return <code>{revealed(JSON.stringify(value))}</code>;
  return (
    <div className="message">
      <p tabIndex={0}>{revealed(text)}</p>
      <small className="muted">
        {typeof value === 'string' ? 'Text' : 'JSON'}, {counted(text.split('\n').length, 'line')},{' '}
        {counted(text.length, 'character')}
      </small>
    </div>
  );
}

function Description({ call }: { call: ToolCall }) {
  const path = call.tool === undefined ? '/v1/mcp/servers/{slug}/prompts' : '/v1/mcp/servers/{slug}/tools';
  return (
    <Loaded query={useGet(path, { params: { slug: call.server } })}>
      {({ items }) => {
        const known = items.find(({ digest }) => digest === call.definitionDigest);
        if (!known)
          return (
            <Notice tone="warn">
              Its definition has changed since this call was made, so an approval will not run it.
            </Notice>
          );
        return (
          <>
            {known.description && (
              <div className="message">
                <small className="muted">What its server says of it</small>
                <p tabIndex={0}>{revealed(known.description)}</p>
              </div>
            )}
            <Findings of={known.findings} />
          </>
        );
      }}
    </Loaded>
  );
}

/** What a reviewer is asked to approve. `body` is the `params` that the server would be sent. */
export function ToolRequest({ call, body }: { call: ToolCall; body: string }) {
  const params = JSON.parse(body) as { name?: string; arguments?: unknown };
  const rows = argumentRows(params.name === undefined ? params : params.arguments);
  return (
    <>
      <Facts of={namesOf(call)} />
      {call.definitionDigest && <Description call={call} />}
      <h3>Arguments</h3>
      {rows.length === 0 ? (
        <p className="muted">It has none.</p>
      ) : (
        <dl className="facts arguments">
          {rows.map(({ path, value }) => (
            <Fragment key={path}>
              <dt>
                <code>{revealed(path)}</code>
              </dt>
              <dd>
                <Value of={value} />
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
    </>
  );
}
