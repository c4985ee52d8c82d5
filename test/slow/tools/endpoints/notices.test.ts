import { describe, expect, test } from 'vitest';
import { Client, succeeded } from '../../../support/client.js';
import { eventually } from '../../../support/evidence.js';
import { listening } from '../../../support/mcp/clients.js';
import { openStream } from '../../../support/mcp/messages.js';
import { serveMcp } from '../../../support/mcp/servers.js';
import { ECHO, ERAS } from '../../../support/mcp/upstream.js';
import { createProject } from '../../../support/project.js';

const changed = (list) => `notifications/${list}/list_changed`;
const methodsOf = ({ heard }) => heard.map(({ method }) => method);

describe.each(ERAS)('a %s client', (era) => {
  test("hears that its tools have changed, by a server's doing or by a rule", async () => {
    const project = await createProject();
    const upstream = await serveMcp(project, 'shop', { era }, { trust_changes: true });
    const client = await listening(era, project.client);

    upstream.tools = { echo: ECHO, added: ECHO };
    await upstream.changed('tools');
    await eventually(() => expect(methodsOf(client)).toEqual([changed('tools')]));
    await project.addPolicy({ if: { field: 'attrs.tool', op: 'eq', value: 'echo' }, action: 'deny' });
    await eventually(() => expect(methodsOf(client)).toEqual([changed('tools'), changed('tools')]));
    expect((await client.listTools()).tools).toMatchObject([{ name: 'shop__added' }]);
  });

  test('hears of the resources that it subscribed to, and of no other server or project', async () => {
    const [project, stranger] = [await createProject(), await createProject()];
    const [east, west] = [
      await serveMcp(project, 'east', { era: 'legacy' }),
      await serveMcp(project, 'west'),
    ];
    const [hidden, foreign] = [
      await serveMcp(project, 'hidden', { era: 'legacy' }),
      await serveMcp(stranger, 'east', { era: 'legacy' }),
    ];
    await project.addPolicy({ if: { field: 'attrs.server', op: 'eq', value: 'hidden' }, action: 'deny' });
    const uris = ['keel://east/doc:a', 'keel://west/doc:b'];
    const client = await listening(era, project.client, uris);
    await eventually(() => expect(east.calls('resources/subscribe')).toMatchObject([{ uri: 'doc:a' }]));

    await Promise.all([
      east.updated('doc:b'),
      foreign.updated('doc:a'),
      foreign.changed('resources'),
      hidden.changed('resources'),
    ]);
    await east.updated('doc:a');
    await eventually(() => expect(client.heard).toHaveLength(1));
    await west.updated('doc:b');
    await eventually(() => expect(client.heard).toHaveLength(2));
    await west.changed('resources');
    await eventually(() =>
      expect(client.heard.map(({ method, params }) => params?.uri ?? method)).toEqual([
        ...uris,
        changed('resources'),
      ]),
    );

    await (era === 'legacy' ? client.unsubscribeResource({ uri: uris[0] }) : client.close());
    await eventually(() => expect(east.calls('resources/unsubscribe')).toMatchObject([{ uri: 'doc:a' }]));
  });

  test('has its stream ended when its key is revoked, or expires', async () => {
    const project = await createProject();
    const parent = await project.key('client');
    const brief = await succeeded(parent.post('/v1/api-keys/derive', { ttl_seconds: 2 }));
    const streams = [
      await openStream(era, project.client),
      await openStream(era, new Client(parent.url, brief.raw_key)),
    ];
    expect(streams.map(({ status }) => status)).toEqual([200, 200]);

    await succeeded(project.admin.post(`/v1/api-keys/${project.client.id}/revoke`));
    await Promise.all(streams.map(({ ended }) => ended));
  });
});
