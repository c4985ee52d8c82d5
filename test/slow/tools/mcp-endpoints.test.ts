import { describe, expect, test } from 'vitest';
import { connectMcp, textOf } from '../../support/mcp/clients.js';
import { serveMcp } from '../../support/mcp/servers.js';
import { ERAS } from '../../support/mcp/upstream.js';
import { createProject } from '../../support/project.js';

describe.each(ERAS)('a %s client', (era) => {
  test('lists and calls the same-named tools of a server of each era', async () => {
    const project = await createProject();
    const upstreams = await Promise.all(ERAS.map((each) => serveMcp(project, each, { era: each })));
    const client = await connectMcp(era, project.client);

    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual([
      'legacy__echo',
      'modern__echo',
    ]);
    for (const slug of ERAS)
      expect(textOf(await client.call(`${slug}__echo`, { slug }))).toBe(`{"slug":"${slug}"}`);
    expect(upstreams.map((each) => each.calls())).toMatchObject(
      ERAS.map((slug) => [{ name: 'echo', arguments: { slug } }]),
    );
  });
});
