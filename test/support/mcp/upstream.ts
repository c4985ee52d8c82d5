import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import {
  NodeStreamableHTTPServerTransport,
  localhostOriginValidation,
  toNodeHandler,
} from '@modelcontextprotocol/node';
import { McpServer, ProtocolError, createMcpHandler, inputRequired } from '@modelcontextprotocol/server';
import { onTestFinished } from 'vitest';

export const ERAS = ['legacy', 'modern'];

export const said = (text) => ({ content: [{ type: 'text', text }] });

/** A tool that answers with its arguments, as JSON. */
export const ECHO = { description: 'Repeats its arguments', run: (args) => said(JSON.stringify(args)) };

const CAPABILITIES = {
  tools: { listChanged: true },
  prompts: { listChanged: true },
  resources: { listChanged: true, subscribe: true },
  completions: {},
  logging: {},
};

/** Ends a modern round. The tool runs again from its start, and `ask` then gives the answer. */
class Unanswered extends Error {
  constructor(readonly result) {
    super();
  }
}

/** The answers so far, by the `requestState` that stands for them. */
const states = new Map();

function keepState(answers) {
  const state = randomUUID();
  states.set(state, answers);
  return state;
}

function keptState(state) {
  if (state !== undefined && !states.has(state)) throw new ProtocolError(-32602, 'Unknown requestState');
  return states.get(state);
}

/** What a `run` gets after its arguments. */
function meansOf(era, request, { mcpReq }) {
  const progressToken = request.params?._meta?.progressToken;
  let answers;
  /** Puts questions, each `{ method, params }`, to the client. Each of a call's questions needs its own name. */
  const askAll = async (questions) => {
    answers ??= { ...keptState(mcpReq.requestState()), ...mcpReq.inputResponses };
    for (const [name, question] of era === 'legacy' ? Object.entries(questions) : [])
      answers[name] = await mcpReq.send(question);
    const left = Object.entries(questions).filter(([name]) => !(name in answers));
    if (left.length === 0) return answers;
    const requestState = keepState(answers);
    throw new Unanswered(inputRequired({ inputRequests: Object.fromEntries(left), requestState }));
  };
  return {
    mcpReq,
    signal: mcpReq.signal,
    log: mcpReq.log,
    async progress(fields) {
      if (progressToken !== undefined)
        await mcpReq.notify({ method: 'notifications/progress', params: { progressToken, ...fields } });
    },
    askAll,
    ask: async (name, question) => (await askAll({ [name]: question }))[name],
  };
}

function listed(table, key, defaults) {
  return Object.entries(table).map(([id, { run: _run, ...definition }]) => ({
    ...defaults(id),
    [key]: id,
    ...definition,
  }));
}

function run(table, id, ...args) {
  if (!Object.hasOwn(table, id)) throw new ProtocolError(-32602, `Not found: ${id}`, { uri: id });
  return table[id].run(...args);
}

/** @param only the method of a modern request, which gets 404 if the server has no handler for it */
function serverOf(upstream, only = undefined) {
  const methods = {
    'tools/list': () => ({
      tools: listed(upstream.tools, 'name', () => ({ inputSchema: { type: 'object' } })),
    }),
    'tools/call': (params, means) => run(upstream.tools, params.name, params.arguments, means),
    'prompts/list': () => ({ prompts: listed(upstream.prompts, 'name', () => ({})) }),
    'prompts/get': (params, means) => run(upstream.prompts, params.name, params.arguments, means),
    'resources/list': () => ({ resources: listed(upstream.resources, 'uri', (name) => ({ name })) }),
    'resources/read': ({ uri }, means) => run(upstream.resources, uri, uri, means),
    'resources/templates/list': () => ({ resourceTemplates: [] }),
    ...(upstream.era === 'legacy' && {
      'resources/subscribe': () => ({}),
      'resources/unsubscribe': () => ({}),
    }),
    ...upstream.methods,
  };
  const { capabilities, instructions } = upstream;
  const whole = new McpServer({ name: 'stand-in', version: '1.0.0' }, { instructions });
  // So that the SDK holds the `Mcp-Param` headers to the arguments.
  whole.toolInputSchemaJson = (name) => upstream.tools[name]?.inputSchema;
  const { server } = whole;
  server.registerCapabilities(capabilities);
  if (only && !Object.hasOwn(methods, only)) return whole;
  // Unlike a registered handler, this one may send a result that the SDK does not know.
  server.fallbackRequestHandler = async (request, context) => {
    if (!Object.hasOwn(methods, request.method)) throw new ProtocolError(-32601, 'Method not found');
    try {
      return await methods[request.method](request.params ?? {}, meansOf(upstream.era, request, context));
    } catch (error) {
      if (error instanceof Unanswered) return error.result;
      throw error;
    }
  };
  return whole;
}

function modernEndpoint(upstream) {
  const handler = createMcpHandler(
    ({ requestInfo }) => serverOf(upstream, requestInfo.headers.get('mcp-method')),
    { legacy: 'reject' },
  );
  return {
    serve: toNodeHandler(handler),
    changed: (list) => handler.notify[`${list}Changed`](),
    updated: (uri) => handler.notify.resourceUpdated(uri),
    forgetSessions() {},
  };
}

function legacyEndpoint(upstream) {
  const sessions = new Map();
  const tellAll = (notification) =>
    Promise.allSettled([...sessions.values()].map(({ server }) => server.notification(notification)));
  return {
    async serve(request, response, body) {
      const id = request.headers['mcp-session-id'];
      if (sessions.has(id)) return sessions.get(id).transport.handleRequest(request, response, body);
      if (id || body?.method !== 'initialize') {
        const error = id
          ? { code: -32001, message: 'Session not found' }
          : { code: -32000, message: 'No session' };
        response.writeHead(id ? 404 : 400, { 'content-type': 'application/json' });
        return response.end(JSON.stringify({ jsonrpc: '2.0', id: null, error }));
      }
      const { server } = serverOf(upstream);
      const transport = new NodeStreamableHTTPServerTransport({
        sessionIdGenerator: randomUUID,
        onsessioninitialized: (made) => void sessions.set(made, { server, transport }),
      });
      await server.connect(transport);
      return transport.handleRequest(request, response, body);
    },
    changed: (list) => tellAll({ method: `notifications/${list}/list_changed` }),
    updated: (uri) => tellAll({ method: 'notifications/resources/updated', params: { uri } }),
    forgetSessions: () => sessions.clear(),
  };
}

/**
 * An MCP server on loopback that speaks one era of the protocol, and refuses the other.
 *
 * `tools` and `prompts` are by name and `resources` by URI. Each is its definition and a `run`, which takes the
 * arguments (or the URI) and `{ progress, log, ask, askAll, signal }`. `methods` answers any other request from its params.
 * A test may change any of them, and then call `changed('tools')` if the server is to say so.
 */
export async function openMcpUpstream({
  era = 'modern',
  tools = { echo: ECHO },
  prompts = {},
  resources = {},
  methods = {},
  capabilities = CAPABILITIES,
  instructions = undefined,
  /** If given, what `Authorization` must be. */
  authorization = undefined,
} = {}) {
  const upstream = { era, tools, prompts, resources, methods, capabilities, instructions };
  const { serve, ...controls } = (era === 'legacy' ? legacyEndpoint : modernEndpoint)(upstream);
  const received = [];
  const server = createServer(async (request, response) => {
    const text = await readText(request).catch(() => '');
    const body = text ? JSON.parse(text) : undefined;
    received.push({ verb: request.method, headers: request.headers, text, ...body });
    if (authorization && request.headers.authorization !== authorization) response.writeHead(401).end();
    else if (localhostOriginValidation()(request, response)) await serve(request, response, body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(upstream, controls, {
    url: `http://127.0.0.1:${server.address().port}/mcp`,
    /** Every HTTP request: its `verb`, `headers` and `text`, and the members of its JSON-RPC message. */
    received,
    /** The params of each request of one method. */
    calls: (method = 'tools/call') =>
      received.filter((each) => each.method === method).map(({ params }) => params),
    close: () => void server.close().closeAllConnections(),
  });
}

/** Like `openMcpUpstream`, and closes when the test ends. */
export async function startMcpUpstream(options = {}) {
  const upstream = await openMcpUpstream(options);
  onTestFinished(upstream.close);
  return upstream;
}
