import { inject } from 'vitest';
import { Client, succeeded } from './client.js';
import { OWNER } from './processes.js';

export const ALWAYS = { all: [] };
export const PROVIDER_KEY = 'sk-CANARY123-stand-in-provider-key';

/** The owner of the shared server. */
export const sharedOwner = () => new Client(inject('keel').url, inject('keel').ownerToken);

/** The owner of a server that a test started. */
export async function signIn(url) {
  return new Client(url, (await succeeded(new Client(url).post('/v1/auth/login', OWNER))).access_token);
}

/** A new project, with `owner` (a user), `client` and `admin` (keys) to call it. */
export async function createProject(user = sharedOwner()) {
  const { id } = await succeeded(user.post('/v1/projects', { name: 'Test' }));
  const owner = new Client(user.url, user.token, { 'x-keel-project-id': id });
  const key = async (scope, fields = {}) => {
    const created = await succeeded(owner.post(`/v1/projects/${id}/api-keys`, { scope, ...fields }));
    return Object.assign(new Client(user.url, created.raw_key), { id: created.id });
  };
  return {
    id,
    owner,
    client: await key('client'),
    admin: await key('admin'),
    key,
    addPolicy: (...rules) =>
      succeeded(owner.post('/v1/policies', { project_id: id, name: 'Test', policy_json: { rules } })),
    /** Points a provider at a stand-in. */
    useProvider: (provider, base_url) =>
      succeeded(
        owner.put(`/v1/projects/${id}/providers/${provider}/key`, { raw_key: PROVIDER_KEY, base_url }),
      ),
    /** A body for POST /v1/permits. */
    permitRequest: (attributes = {}, fields = {}) => ({
      project_id: id,
      subject: { type: 'user', id: 'u1' },
      action: { name: 'ai.generate' },
      resource: {
        type: 'request',
        id: 'r1',
        attributes: { provider: 'openai', model: 'gpt-4o-mini', operation: 'generate.text', ...attributes },
      },
      ...fields,
    }),
  };
}
