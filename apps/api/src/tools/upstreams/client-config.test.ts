import { describe, expect, test } from 'vitest';
import { parseClientConfig } from './client-config.js';

const servers = {
  files: { command: 'npx', args: ['-y', 'C:\\Müller'], env: { PORT: '80' } },
  docs: { url: 'https://example.test/mcp', headers: { authorization: 'Bearer CANARY' } },
};
const CLEAN = JSON.stringify({ mcpServers: servers }, null, 2);
const parse = (file) => parseClientConfig(file, 'mcp.json');
const only = (entry) => parse(`{"mcpServers": {"a": ${entry}}}`)[0];

describe('a client config file', () => {
  test('gives its commands and URLs in order', () => {
    expect(parse(CLEAN)).toEqual([
      { name: 'files', disabled: false, others: {}, ...servers.files },
      { name: 'docs', disabled: false, others: {}, ...servers.docs },
    ]);
  });

  test.each([
    ['a BOM', Buffer.from(`\ufeff${CLEAN}`)],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['comments', `// mine\n${CLEAN.replace('"args"', '/* why */ "args"')}`],
    ['trailing commas', CLEAN.replace(/(["\]}])\n/g, '$1,\n')],
    ['spaces round a command', CLEAN.replace('"npx"', '" npx "')],
    ['an unquoted number', CLEAN.replace('"80"', '80')],
    ['a null for what is not set', CLEAN.replace('"args"', '"cwd": null, "args"')],
    ["VS Code's name for the list", JSON.stringify({ servers, inputs: [] })],
    ["VS Code's settings", JSON.stringify({ mcp: { servers } })],
  ])('reads the same with %s', (_how, file) => {
    expect(parse(file)).toEqual(parse(CLEAN));
  });

  test('keeps numbers and flags as they were typed', () => {
    expect(
      only('{"command": "x", "args": [1.10, 12345678901234567890], "env": {"DEBUG": true}}'),
    ).toMatchObject({
      args: ['1.10', '12345678901234567890'],
      env: { DEBUG: 'true' },
    });
  });

  test.each([
    ['{"type": "sse", "url": "u"}', 'sse'],
    ['{"type": "streamableHttp", "url": "u"}', 'streamable-http'],
    ['{"httpUrl": "u"}', 'streamable-http'],
    ['{"serverUrl": "u"}', undefined],
  ])('finds the transport of %s', (entry, transport) => {
    expect(only(entry)).toMatchObject({ url: 'u', transport });
  });

  test.each([
    ['', 'mcp.json is empty.'],
    ['{"other": {}}', 'mcp.json lists no servers.'],
    [
      CLEAN.replace('"npx",', '"npx"'),
      'mcp.json, line 5, column 7: this is not valid JSON (comma expected).',
    ],
    [CLEAN.replace('\\\\', '\\'), 'write each backslash twice'],
    [CLEAN.replace('"npx"', '“npx”'), 'use straight double quotes'],
    [CLEAN.replace('"docs"', '"files"'), '"files" is given twice'],
    [Buffer.from(CLEAN, 'latin1'), 'line 7, column 15: this is not UTF-8'],
    ['['.repeat(100_000), 'mcp.json is nested too deeply.'],
    [CLEAN.replace('"command"', '"comand"'), 'mcpServers.files: give either a "command" or a "url".'],
    ['{"mcpServers": {"a": {"command": "x", "args": "CANARY"}}}', 'mcpServers.a.args: expected a list'],
    [
      '{"mcpServers": {"a": {"command": "x", "env": {"K": ["CANARY"]}}}}',
      'mcpServers.a.env.K: expected text',
    ],
  ])('says what is wrong with bad file %#, and quotes no value', (file, words) => {
    expect(() => parse(file)).toThrow(words);
    expect(() => parse(file)).not.toThrow('CANARY');
  });
});
