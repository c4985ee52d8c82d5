import { expect, test } from 'vitest';
import { sql } from '../support/database.js';
import { createProject } from '../support/project.js';
import { chatRequest, startUpstream } from '../support/upstream.js';

test('bad input is refused by the name of its field, and writes nothing', async () => {
  const project = await createProject();
  const upstream = await startUpstream();
  await project.useProvider('openai', upstream.url);
  const head = () => sql('SELECT record_hash FROM chain_heads WHERE project_id = $1', [project.id]);
  const before = await head();
  const { client, owner, permitRequest } = project;
  const policy = (rule) => ({
    project_id: project.id,
    name: 'Bad',
    policy_json: { rules: [{ if: { all: [] }, ...rule }] },
  });
  const bloated = { type: 'user', id: 'u1', attributes: { notes: 'x'.repeat(2 ** 16) } };

  const cases = [
    [client.post('/v1/permits', '{"project_id":'), 'body'],
    [client.post('/v1/permits', permitRequest({ model: undefined })), 'resource.attributes.model'],
    [client.post('/v1/permits', permitRequest({}, { context: { note: 'a\0b' } })), 'context.note'],
    [client.post('/v1/permits', permitRequest({}, { parent_permit_id: project.id })), 'parent_permit_id'],
    [client.get('/v1/permits?limit=0'), 'limit'],
    [client.get('/v1/permits?end_date=0000-01-01'), 'end_date'],
    [client.get('/v1/permits?end_date=yesterday'), 'end_date'],
    [client.post('/v1/proxy/openai', chatRequest({ identity: { subject: bloated } })), 'identity.subject'],
    [client.post('/v1/proxy/openai', chatRequest({ max_tokens: 'many' })), 'max_tokens'],
    [client.post('/v1/proxy/openai', '{"model":"gpt-4o-mini","model":"gpt-4o","messages":[]}'), 'model'],
    [client.post('/v1/execute', { provider: 'openai', model: 'gpt-4o-mini' }), 'input'],
    [
      owner.post(
        '/v1/policies',
        policy({ action: 'constrain_max_output_tokens', params: { cap_tokens: 0 } }),
      ),
      'policy_json.rules[0].params.cap_tokens',
    ],
    [
      owner.put(`/v1/projects/${project.id}/providers/openai/key`, { raw_key: 'k', base_url: 'ftp://x' }),
      'base_url',
    ],
  ];
  for (const [pending, field] of cases) {
    expect(await pending).toMatchObject({
      status: 400,
      body: { error: { code: 'invalid_request', field, message: expect.stringContaining(field) } },
    });
  }
  expect(await head()).toEqual(before);
  expect(upstream.calls).toEqual([]);
});
