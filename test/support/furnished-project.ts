import { hash } from 'node:crypto';
import { canonicalJson } from '#evidence';
import { captureOf, setCapture } from './capture.js';
import { succeeded } from './client.js';
import { exportEvidence } from './evidence.js';
import { RECEIPT } from './limits.js';
import { addMcpServer } from './mcp/servers.js';
import { ECHO } from './mcp/upstream.js';
import { listed, priceList } from './price-lists.js';
import { createProject } from './project.js';
import { chatRequest } from './upstream.js';
import { createUser } from './users.js';

const PROVIDERS = ['openai', 'anthropic', 'google', 'xai', 'meta'];
const TARGET = { provider: 'openai', model: 'gpt-4o-mini' };
const PRICE = {
  provider: 'openai',
  model: 'house-model',
  usd_micros: { per_million_tokens: { input: 1, output: 1 } },
};
const CALLBACK_KEY = { key_id: 'first', public_key: `ed25519:${'A'.repeat(43)}=` };
const EVIDENCE = { evidence_type: 'ticket', evidence_value: 'T-1' };
const ECHO_DIGEST = hash(
  'sha256',
  canonicalJson({ name: 'echo', description: ECHO.description, inputSchema: { type: 'object' } }),
);

export const rpc = (method, params = {}) => ({ jsonrpc: '2.0', id: 1, method, params });
export const INITIALIZE = rpc('initialize', {
  protocolVersion: '2025-11-25',
  capabilities: {},
  clientInfo: { name: 'test', version: '1.0.0' },
});

/** The headers for listening to a new MCP session of the project's client key. */
export async function mcpSession({ client }, path) {
  const { headers } = await client.post(path, INITIALIZE);
  return { 'mcp-session-id': headers.get('mcp-session-id'), accept: 'text/event-stream' };
}

export const storedReply = async ({ client }) =>
  (await succeeded(client.post('/v1/responses', { model: 'claude-haiku-4-5', input: 'Hello.' }))).id;

/** A project with one of everything that a path can name, and with every provider pointed at `standIn`. */
export async function furnishedProject(user, standIn, mcpUpstream) {
  const project = await createProject(user);
  const { id: project_id, owner, client, admin } = project;
  const base = `/v1/projects/${project_id}`;
  const post = (path, body) => succeeded(owner.post(path, body));
  for (const provider of PROVIDERS) await project.useProvider(provider, standIn);
  const policy = await project.addPolicy({
    if: { field: 'subject.id', op: 'eq', value: 'reviewed' },
    action: 'require_human_review',
  });
  await setCapture(project, { mode: 'all' });
  const call = await client.post('/v1/execute', { ...TARGET, input: chatRequest() });
  const requestId = call.headers.get('x-keel-request-id');
  const capture = await captureOf(project, call);
  const job = await succeeded(
    client.post('/v1/jobs', { permit: project.permitRequest(), provider_payload: chatRequest() }),
  );
  const member = await createUser('auditor', [project], user);
  await succeeded(owner.put(`${base}/virtual-models/house`, { targets: [TARGET] }));
  const templates = await succeeded(owner.get('/v1/policy-templates'));
  const template = (templates.items ?? templates)[0].id;
  const checkpoint = await post('/v1/integrity/checkpoints');
  const [event] = (await succeeded(admin.get('/v1/governance/events'))).items;

  /** By the segment that comes before the parameter. */
  const ids = {
    projects: project_id,
    'api-keys': (await project.key('client')).id,
    derived: (await succeeded(client.post('/v1/api-keys/derive', { ttl_seconds: 3600 }))).id,
    permits: (await succeeded(client.post('/v1/permits', project.permitRequest()))).id,
    policies: policy.id,
    exports: (await exportEvidence(admin)).record.export_id,
    checkpoints: checkpoint.checkpoint_id ?? checkpoint.id,
    aliases: (
      await post('/v1/control-plane/aliases', {
        project_id,
        alias: 'quick',
        provider: 'openai',
        model_id: 'gpt-4o-mini',
      })
    ).id,
    'budget-envelopes': (
      await post('/v1/control-plane/budget-envelopes', {
        project_id,
        name: 'A',
        total_budget_usd_micros: 1e9,
      })
    ).id,
    executions: call.body.id,
    requests: requestId,
    captures: capture.permit_id,
    'capture-sessions': capture.session_id,
    events: event.event_id ?? event.id,
    jobs: job.job_id,
    responses: await storedReply(project),
    alerts: (await post(`${base}/alerts`, { name: 'A', url: standIn })).id,
    'callback-keys': (await post(`${base}/callback-keys`, CALLBACK_KEY)).key_id,
    prices: (await succeeded(owner.put(`${base}/prices`, PRICE))).id,
    servers: (await addMcpServer(project, 'shop', mcpUpstream)).slug,
    tools: 'echo',
    members: member.id,
    users: member.id,
    providers: 'openai',
    'virtual-models': 'house',
    'policy-templates': template,
    'apply-policy-template': template,
  };
  return { ...project, ids };
}

/** An operation's path with each parameter filled in, from `ids` or else by `other(name)`. */
export const fillPath = (path, ids, other) =>
  path.replace(/([^/]+)\/\{(\w+)\}/g, (_, segment, name) => `${segment}/${ids[segment] ?? other(name)}`);

/** Bodies that are accepted, for routes whose schema cannot say all that they need. */
export const ACCEPTED_BODIES = {
  'post /v1/permits/{id}/attest': { attestation_type: 'approve' },
  'post /v1/permits/{id}/evidence': EVIDENCE,
  'post /v1/permits/{id}/revoke': { reason_code: 'operator.requested' },
  'post /v1/permits/{id}/usage': { actual_input_tokens: 1, actual_output_tokens: 1, verification: RECEIPT },
  'post /v1/permits/{id}/usage/verify': { ...RECEIPT, status: 'verified' },
  'post /v1/capture-erasures': { subject: { type: 'user', id: 'gone' } },
  'post /mcp/servers/{slug}': rpc('tools/list'),
  'post /v1/mcp/decide': { server_ref: 'shop', tool_name: 'echo', arguments: { text: 'Hello.' } },
  'post /v1/mcp/servers/{slug}/changes/accept': { digests: [ECHO_DIGEST] },
  'post /v1/mcp/servers/{slug}/tools/{tool}:call': { arguments: { text: 'Hello.' } },
  'patch /v1/policies/{id}': { name: 'Renamed' },
  'patch /v1/control-plane/budget-envelopes/{id}': { name: 'Renamed' },
  'patch /v1/projects/{project_id}/alerts/{id}': { name: 'Renamed' },
  'post /v1/projects/{project_id}/callback-keys': { ...CALLBACK_KEY, key_id: 'second' },
  'put /v1/projects/{project_id}/prices': PRICE,
  'post /v1/projects/{project_id}/price-lists': { text: priceList(listed('house-1', 1, 2)) },
  'put /v1/projects/{project_id}/virtual-models/{name}': { targets: [TARGET] },
};
