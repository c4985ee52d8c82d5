import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, inject, test } from 'vitest';
import { Client, succeeded } from '../support/client.js';
import { Contract } from '../support/openapi.js';
import { createProject } from '../support/project.js';
import { startUpstream } from '../support/upstream.js';

const anyone = new Client(inject('keel').url);
const document = await succeeded(anyone.get('/openapi.json'));
const contract = new Contract(document);

describe('the OpenAPI document', () => {
  test('holds valid schemas, each with a name of its own, and no dangling reference', () => {
    const ajv = new Ajv2020({ strict: false });
    const schemas = Object.entries(document.components.schemas);
    expect(schemas.filter(([, schema]) => !ajv.validateSchema(schema)).map(([name]) => name)).toEqual([]);
    // zod numbers a recursive shape that has no `.meta({ id })`.
    expect(schemas.map(([name]) => name).filter((name) => !/^[A-Z]\w+$/.test(name))).toEqual([]);

    const references = [...JSON.stringify(document).matchAll(/"\$ref":"#\/([^"]+)"/g)].map(
      ([, path]) => path,
    );
    const dangling = references.filter(
      (path) => !path.split('/').reduce((node, key) => node?.[key], document),
    );
    expect(references.length).toBeGreaterThan(0);
    expect(dangling).toEqual([]);
  });

  test('gives each operation a unique id', () => {
    const ids = contract.operations.map(({ operationId }) => operationId);
    expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
  });

  test('says who may call a route, and what it takes', () => {
    expect(document.paths['/v1/api-keys'].get).toMatchObject({
      security: [{ projectKey: [] }],
      'x-keel-access': { scopes: ['admin'], roles: [] },
      parameters: expect.arrayContaining([
        expect.objectContaining({ name: 'limit', in: 'query', required: false }),
      ]),
    });
    expect(document.paths['/readyz'].get).toMatchObject({ security: [], 'x-keel-access': 'public' });
    expect(document.components.schemas.NewApiKey.required ?? []).not.toContain('scope');
  });

  test('tells a real reply from one with a field missing, added or mistyped', async () => {
    const { admin } = await createProject();
    const key = await succeeded(admin.post('/v1/api-keys', {}));
    const judge = (body, status = 201) => contract.mismatch('POST', '/v1/api-keys', status, body);
    expect(judge(key)).toBeUndefined();
    expect(judge({ ...key, raw_key: undefined })).toContain("required property 'raw_key'");
    expect(judge({ ...key, key_hash: 'x' })).toContain('additional properties key_hash');
    expect(judge({ ...key, created_at: 'today' })).toContain('created_at must match format');
    expect(judge(key, 200)).toContain('status');
    expect(judge({ message: 'no' }, 400)).toContain("required property 'error'");
  });

  test('shows request examples that the server accepts', async () => {
    const project = await createProject();
    await project.useProvider('openai', `${(await startUpstream()).url}/v1`);
    const examples = contract.operations.filter(
      (each) => each.requestBody?.content['application/json'].example,
    );
    expect(examples.length).toBeGreaterThan(5);
    for (const {
      method,
      path,
      requestBody,
      'x-keel-access': { scopes },
    } of examples) {
      const caller = project[['client', 'admin'].find((scope) => scopes.includes(scope)) ?? 'owner'];
      const body = JSON.stringify(requestBody.content['application/json'].example, (name, value) =>
        name === 'project_id' ? project.id : value,
      );
      const { status, text } = await caller.send(method.toUpperCase(), path, body);
      expect(status, `${path}: ${text}`).toBeLessThan(300);
    }
  });
});

test('the reference page loads everything from the server itself', async () => {
  const page = await anyone.get('/docs');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'self'");
  const links = [...page.text.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, link]) => link);
  expect(links).toEqual(['docs/reference.css', 'docs/reference.js']);
  for (const link of links) expect((await anyone.get(`/${link}`)).text).toContain('swagger-ui');
});
