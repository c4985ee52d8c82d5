import {
  Client as ModernClient,
  StreamableHTTPClientTransport as ModernTransport,
} from '@modelcontextprotocol/client';
import { Client as LegacyClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport as LegacyTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { CreateMessageRequestSchema, ElicitRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { onTestFinished } from 'vitest';

const INFO = { name: 'test', version: '1.0.0' };

/**
 * The official client of an era, connected until the test ends. It gains `call(name, args, options)`, which is the
 * same in both, and `heard`, the notifications that it had no handler for.
 *
 * @param caller a `Client` of client.ts, such as `project.client`, or just `{ url }`
 * @param elicit answers an elicitation from its params, as `sample` does a request for sampling
 */
export async function connectMcp(
  era,
  caller,
  path = '/mcp',
  { elicit, sample, headers = {}, fetch = undefined } = {},
) {
  const isLegacy = era === 'legacy';
  const capabilities = { ...(elicit && { elicitation: { form: {} } }), ...(sample && { sampling: {} }) };
  const client = isLegacy
    ? new LegacyClient(INFO, { capabilities })
    : new ModernClient(INFO, { capabilities, versionNegotiation: { mode: 'auto' } });
  if (elicit)
    client.setRequestHandler(isLegacy ? ElicitRequestSchema : 'elicitation/create', ({ params }) =>
      elicit(params),
    );
  if (sample)
    client.setRequestHandler(isLegacy ? CreateMessageRequestSchema : 'sampling/createMessage', ({ params }) =>
      sample(params),
    );
  const heard = [];
  client.fallbackNotificationHandler = async (notification) => void heard.push(notification);

  const credential = caller.token && { authorization: `Bearer ${caller.token}` };
  const requestInit = { headers: { ...credential, ...caller.headers, ...headers } };
  await client.connect(
    new (isLegacy ? LegacyTransport : ModernTransport)(new URL(caller.url + path), { requestInit, fetch }),
  );
  onTestFinished(() => client.close());
  const call = (name, args = {}, options = undefined) =>
    client.callTool({ name, arguments: args }, ...(isLegacy ? [undefined, options] : [options]));
  return Object.assign(client, { call, heard });
}

/** A client of `/mcp` whose stream is open, to hear of changed lists and of the resources at `uris`. */
export async function listening(era, caller, uris = []) {
  let opened;
  const streaming = new Promise((resolve) => (opened = resolve));
  const watched = (url, init) => fetch(url, init).finally(() => init.method === 'GET' && opened());
  const client = await connectMcp(era, caller, '/mcp', { fetch: watched });
  if (era === 'legacy') {
    await streaming;
    for (const uri of uris) await client.subscribeResource({ uri });
  } else {
    const lists = { toolsListChanged: true, promptsListChanged: true, resourcesListChanged: true };
    await client.listen({ ...lists, resourceSubscriptions: uris });
  }
  return client;
}

/** A tool result's text. */
export const textOf = ({ content }) => content.map(({ text }) => text ?? '').join('');
