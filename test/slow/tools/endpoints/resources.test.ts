import { describe, expect, test } from 'vitest';
import { connectMcp } from '../../../support/mcp/clients.js';
import { rpc } from '../../../support/mcp/messages.js';
import { permitsOf } from '../../../support/mcp/permits.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { ERAS } from '../../../support/mcp/upstream.js';
import { createProject } from '../../../support/project.js';

const URI = 'file:///notes/a%20b.txt?v=1#top';
const link = { type: 'resource_link', uri: URI, name: 'notes' };

/** Every such server has the same URIs, and says its own name when one is read. */
const library = (slug, era = 'modern') => ({
  era,
  tools: {
    find: { run: () => ({ content: [link, { type: 'resource', resource: { uri: URI, text: slug } }] }) },
  },
  prompts: {
    study: { run: ({ topic }) => ({ description: topic, messages: [{ role: 'user', content: link }] }) },
  },
  resources: { [URI]: {} },
  methods: {
    'resources/read': ({ uri }) => ({
      contents: [{ uri, text: `${slug} ${uri}` }],
      cacheScope: 'public',
      ttlMs: 60_000,
    }),
    'resources/templates/list': () => ({
      resourceTemplates: [{ name: 'page', uriTemplate: 'wiki://{page}' }],
    }),
    'completion/complete': ({ ref }) => ({ completion: { values: [slug, ref.name ?? ref.uri] } }),
  },
});

async function twoLibraries(era) {
  const project = await createProject();
  const upstreams = [
    await serveMcp(project, 'east', library('east', 'legacy')),
    await serveMcp(project, 'west', library('west')),
  ];
  const client = await connectMcp(era, project.client);
  const read = async (uri) => (await client.readResource({ uri })).contents[0].text;
  return { project, upstreams, client, read };
}

describe.each(ERAS)('a %s client of /mcp', (era) => {
  test('reads from the right server what a list, a template, a tool or a prompt names', async () => {
    const { project, client, read } = await twoLibraries(era);
    const { resources } = await client.listResources();
    expect(await Promise.all(resources.map(({ uri }) => read(uri)))).toEqual([`east ${URI}`, `west ${URI}`]);
    const [, { uriTemplate }] = (await client.listResourceTemplates()).resourceTemplates;
    expect(await read(uriTemplate.replace('{page}', 'home'))).toBe('west wiki://home');

    const [linked, embedded] = (await client.call('west__find')).content;
    const prompt = await client.getPrompt({ name: 'west__study', arguments: { topic: 'owls' } });
    const { uri } = resources[1];
    const result = await client.readResource({ uri });
    expect([
      linked.uri,
      embedded.resource.uri,
      prompt.messages[0].content.uri,
      result.contents[0].uri,
    ]).toEqual(Array(4).fill(uri));
    expect(prompt.description).toBe('owls');
    const actions = (await permitsOf(project)).map(({ action_name }) => action_name.split('.')[1]);
    expect(actions).toEqual(['resource', 'resource', 'resource', 'tool', 'prompt', 'resource']);
  });

  test('is never told that it may cache or share what it read', async () => {
    const { project } = await twoLibraries(era);
    for (const slug of ['east', 'west']) {
      const { result } = (
        await project.client.post('/mcp', ...rpc(era, 'resources/read', { uri: `keel://${slug}/${URI}` }))
      ).body;
      expect([result.cacheScope, result.ttlMs]).toEqual(
        era === 'modern' ? ['private', 0] : [undefined, undefined],
      );
    }
  });

  test('may name no server only where one alone has resources for its key', async () => {
    const { project, client, read } = await twoLibraries(era);
    await expect(read(URI)).rejects.toMatchObject({
      code: -32602,
      message: expect.stringContaining('keel://<server>/'),
    });
    await project.addPolicy({ if: { field: 'attrs.server', op: 'eq', value: 'east' }, action: 'deny' });
    expect(await read(URI)).toBe(`west ${URI}`);
    expect((await client.listResources()).resources).toMatchObject([{ uri: `keel://west/${URI}` }]);
    expect((await client.listPrompts()).prompts).toEqual([{ name: 'west__study' }]);
    await expect(read(`keel://east/${URI}`)).rejects.toThrow(/denied/);
  });

  test("completes the arguments of a server's prompt and template", async () => {
    const { client } = await twoLibraries(era);
    const complete = async (ref) =>
      (await client.complete({ ref, argument: { name: 'a', value: '' } })).completion.values;
    expect(await complete({ type: 'ref/prompt', name: 'east__study' })).toEqual(['east', 'study']);
    expect(await complete({ type: 'ref/resource', uri: 'keel://west/wiki://{page}' })).toEqual([
      'west',
      'wiki://{page}',
    ]);
    await expect(complete({ type: 'ref/prompt', name: 'north__study' })).rejects.toMatchObject({
      code: -32602,
    });
  });

  test('gets every list while a server is dead', async () => {
    const { project, upstreams } = await twoLibraries(era);
    upstreams[0].close();
    const client = await connectMcp(era, project.client);
    expect((await client.listResources()).resources).toMatchObject([{ uri: `keel://west/${URI}` }]);
    expect((await client.listResourceTemplates()).resourceTemplates).toHaveLength(1);
    expect((await client.listTools()).tools).toHaveLength(2);
    expect((await client.call('east__find')).isError).toBe(true);
  });
});

test('pages through the resources of servers that have different numbers of pages', async () => {
  const project = await createProject();
  const paged =
    (pages) =>
    ({ cursor = '1' }) => ({
      resources: [{ name: cursor, uri: `page:${cursor}` }],
      nextCursor: Number(cursor) < pages ? String(Number(cursor) + 1) : undefined,
    });
  for (const [slug, pages] of [
    ['long', 3],
    ['short', 1],
  ])
    await serveMcp(project, slug, { methods: { 'resources/list': paged(pages) } });
  const client = await connectMcp('legacy', project.client);

  const pages = [await client.listResources()];
  while (pages.at(-1).nextCursor) pages.push(await client.listResources({ cursor: pages.at(-1).nextCursor }));
  expect(pages.map(({ resources }) => resources.map(({ uri }) => uri))).toEqual([
    ['keel://long/page:1', 'keel://short/page:1'],
    ['keel://long/page:2'],
    ['keel://long/page:3'],
  ]);
  await expect(client.listResources({ cursor: 'x' })).rejects.toMatchObject({ code: -32602 });
});

test('leaves alone the links of a server that has no resources', async () => {
  const project = await createProject();
  await serveMcp(project, 'web', { ...library('web'), capabilities: { tools: {} } });
  expect((await (await connectMcp('modern', project.client)).call('web__find')).content[0]).toEqual(link);
});
