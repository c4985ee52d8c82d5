import { expect, inject, test } from 'vitest';
import { Client } from '../support/client.js';

const visitor = new Client(inject('keel').url, '', { accept: 'text/html' });

test.each(['/', '/console', '/console/policies/new'])(
  'serves the console at %s under a strict policy',
  async (path) => {
    const { status, headers, text } = await visitor.get(path);
    expect([status, headers.get('cache-control')]).toEqual([200, 'no-cache']);
    expect(text).toContain('<div id="root">');
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
    expect(headers.get('content-security-policy')).not.toMatch(/unsafe|\*|http/);
  },
);

test('serves everything that the page names, to be kept for good', async () => {
  const assets = [...(await visitor.get('/')).text.matchAll(/(?:src|href)="([^"]+)"/g)].map(
    ([, path]) => path,
  );
  expect(assets.length).toBeGreaterThan(2);
  for (const path of assets) {
    const { status, headers } = await visitor.get(path);
    expect([path, status, headers.get('cache-control')]).toEqual([
      path,
      200,
      expect.stringContaining('immutable'),
    ]);
  }
});

test.each(['/v1/nothing', '/chat/completions', '/assets/missing.js', '/assets/..%2findex.html'])(
  'answers %s with a JSON 404',
  async (path) => {
    const { status, body } = await visitor.get(path);
    expect([status, body.error.code]).toEqual([404, 'not_found']);
  },
);
