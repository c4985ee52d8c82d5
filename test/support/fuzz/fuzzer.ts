import { Client, succeeded } from '../client.js';
import { fillPath, mcpSession, storedReply } from '../furnished-project.js';
import { RECEIPT } from '../limits.js';
import { addMcpServer } from '../mcp/servers.js';
import { chatRequest } from '../upstream.js';
import { createUser } from '../users.js';
import { requestsFor } from './requests.js';
import { SERIAL } from './schema-values.js';

const HANG_MS = 60_000;
const NO_ANSWER = 599;
/** What the stand-in says to a call that it cannot answer. Some routes pass that on as a 502. */
export const STAND_IN_REFUSAL = 'The stand-in cannot read this.';
export const METRICS_TOKEN = 'a-token-for-scraping';

/** Half of a surrogate pair can travel in a URL or a header only as bytes that are not UTF-8. */
const inUrl = (text) => (text.isWellFormed() ? encodeURIComponent(text) : '%ED%A0%80');
const inHeader = (text) =>
  text.isWellFormed() ? Buffer.from(text.replace(/[\0\r\n]/g, '\t')).toString('latin1') : '\xed\xa0\x80';

const newPermit = async ({ client, permitRequest }, fields = {}) =>
  (await succeeded(client.post('/v1/permits', permitRequest({}, fields)))).id;

async function reportedPermit(project) {
  const id = await newPermit(project);
  const report = { actual_output_tokens: 1, verification: RECEIPT };
  await succeeded(project.admin.post(`/v1/permits/${id}/usage`, report));
  return id;
}

async function challengedCall({ client }) {
  const { headers } = await client.post('/v1/proxy/openai', chatRequest(), {
    'x-keel-subject': 'user:reviewed',
  });
  return headers.get('x-keel-permit-id');
}

/** Operations that need a permit in some state, which a success may use up. */
const PERMIT_FOR = {
  'post /v1/permits/{id}/attest': challengedCall,
  'get /v1/permits/{id}/request': challengedCall,
  'post /v1/permits/{id}/revoke': newPermit,
  'post /v1/permits/{id}/usage': newPermit,
  'get /v1/permits/{id}/usage': reportedPermit,
  'post /v1/permits/{id}/usage/verify': reportedPermit,
};

/** Sends operations their requests, and notes how the server took them. */
export class Fuzzer {
  failures = [];
  /** The operations that have answered with a success. */
  accepting = new Set();
  spoiled = { sent: 0, accepted: 0 };
  serial = 0;

  constructor(contract, user, standIn) {
    Object.assign(this, { contract, user, standIn });
  }

  async fuzz(project, operation) {
    const { method, path } = operation;
    const { ids } = project;
    const known = {
      project_id: project.id,
      'X-Keel-Project-Id': project.id,
      policy_id: ids.policies,
      key_id: project.client.id,
    };
    const uuidFor = (name) => known[name] ?? (/envelope/i.test(name) ? ids['budget-envelopes'] : ids.permits);

    let caller;
    for (const request of requestsFor(operation, this.contract.document, this.standIn, uuidFor)) {
      caller ??= await this.callerFor(project, operation);
      const { client } = caller;
      const { target, body, headers } = this.onTheWire(path, caller.ids, request);
      const { status, text } = await this.send(client, method.toUpperCase(), target, body, headers);
      if (request.spoiled) this.spoiled.sent++;
      if (status >= 300) continue;
      this.accepting.add(operation);
      if (request.spoiled) this.spoiled.accepted++;
      if (method === 'get') continue;
      if (client === project.owner) await this.useWhatWasStored(project, operation, target, text);
      caller = undefined;
    }
  }

  async callerFor(project, { method, path, 'x-keel-access': access }) {
    const permits = (await PERMIT_FOR[`${method} ${path}`]?.(project)) ?? project.ids.permits;
    // The built-in providers take few of the settings.
    const ids = { ...project.ids, permits, ...(method === 'put' && { providers: 'own' }) };
    if (path.endsWith('/responses/{id}')) ids.responses = await storedReply(project);
    if (path.endsWith('/{slug}/archive'))
      ids.servers = (await addMcpServer(project, `spare-${this.serial}`, { url: this.standIn })).slug;
    if (method === 'get' && path.startsWith('/mcp')) {
      const session = await mcpSession(project, fillPath(path, ids, String));
      return { ids, client: new Client(this.user.url, project.client.token, session) };
    }
    if (access === 'public') return { ids, client: new Client(this.user.url, METRICS_TOKEN) };
    if (path.startsWith('/v1/auth/')) return { ids, client: await createUser('auditor', [], this.user) };
    const scope = ['client', 'admin'].find((each) => access.scopes.includes(each));
    // Only a user may try out a draft.
    return { ids, client: scope && !path.endsWith('/dry-run') ? project[scope] : project.owner };
  }

  onTheWire(template, ids, { path, query, parameter: { name, place, value } = {}, body, bytes }) {
    const serial = ++this.serial;
    const numbered = (text) => text?.replaceAll(SERIAL, serial);
    const named = place === 'path' ? template.replace(`{${name}}`, inUrl(value)) : template;
    const search = Object.entries({ ...query, ...(place === 'query' && { [name]: value }) })
      .map(([key, text]) => `${key}=${inUrl(numbered(String(text)))}`)
      .join('&');
    return {
      target: fillPath(named, ids, () => path) + (search && `?${search}`),
      body: bytes ?? numbered(JSON.stringify(body)),
      headers: place === 'header' ? { [name.toLowerCase()]: inHeader(numbered(value)) } : {},
    };
  }

  /** A setting that was accepted must not break the calls that follow, nor its own listing. */
  async useWhatWasStored({ client, owner }, { method, path }, target, reply) {
    if (/backtest|permits|users|^\/v1\/projects$/.test(path)) return;
    const [collection] = target.split('?');
    await this.send(client, 'POST', '/v1/chat/completions', JSON.stringify(chatRequest()));
    if (this.contract.find('get', collection)) await this.send(owner, 'GET', collection);
    // Removed again, or the project's limit on such things would refuse all the requests that follow.
    if (method === 'post' && this.contract.find('delete', `${collection}/id`))
      await this.send(owner, 'DELETE', `${collection}/${JSON.parse(reply).id}`);
  }

  async send(client, method, target, body = undefined, headers = {}) {
    let [status, text] = [NO_ANSWER, ''];
    try {
      const response = await client.fetch(method, target, body, headers, AbortSignal.timeout(HANG_MS));
      const isEndless = method === 'GET' && response.headers.get('content-type')?.includes('event-stream');
      if (response.ok && isEndless) await response.body.cancel();
      else text = await response.text();
      status = response.status;
    } catch (error) {
      text = `${error} ${error.cause}`;
    }
    if (status >= 500 && !(status === 502 && text.includes(STAND_IN_REFUSAL))) {
      const sent = `${method} ${target.slice(0, 200)} ${JSON.stringify(headers).slice(0, 200)} ${String(body).slice(0, 1000)}`;
      this.failures.push(`${status} to ${sent}: ${text.slice(0, 200)}`);
    }
    return { status, text };
  }
}
