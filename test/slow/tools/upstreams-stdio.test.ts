import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { log } from '../../../apps/api/src/platform/log.js';
import { Stop } from '../../../apps/api/src/platform/stop.js';
import {
  STDIO_SERVER,
  isRunning,
  openUpstreams,
  referenceServer,
  script,
  startUpstreams,
  startsIn,
} from '../../support/mcp/upstreams/connecting.js';
import { temporaryFolder } from '../../support/processes.js';

const soon = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Upstreams with one local server, whose every start is recorded. */
function startLocal({ args = ['legacy'], entry = {}, ...options } = {}) {
  const STARTS = join(temporaryFolder(), 'starts');
  const local = { ...script(STDIO_SERVER, ...args), ...entry, env: { STARTS, ...entry.env } };
  const keel = startUpstreams({ local: { local }, ...options });
  return { ...keel, server: keel.at('local'), starts: () => startsIn(STARTS) };
}

test('reads a file through the reference filesystem server', async () => {
  const folder = realpathSync(temporaryFolder());
  writeFileSync(join(folder, 'note.txt'), 'Grüße\r\n');
  const server = startUpstreams({ local: { files: referenceServer('filesystem', folder) } }).at('files');
  const peer = { capabilities: { roots: {} }, ask: vi.fn() };
  expect(await server.text('read_text_file', { path: join(folder, 'note.txt') }, { peer })).toBe('Grüße\r\n');
  expect(peer.ask).not.toHaveBeenCalled();
});

describe('starting', () => {
  test.concurrent.for([
    { args: ['legacy', 'strict'], version: '2025-11-25', starts: 2 },
    { args: ['legacy', 'silent'], version: '2025-11-25', starts: 1 },
    { args: ['modern', 'slow'], version: '2026-07-28', starts: 1 },
    { args: ['both', 'slow'], version: expect.any(String), starts: 1 },
  ])('leaves one process of a server that is $args', async ({ args, version, starts }, { expect }) => {
    const STARTS = join(temporaryFolder(), 'starts');
    const keel = openUpstreams({ local: { local: { ...script(STDIO_SERVER, ...args), env: { STARTS } } } });
    try {
      expect(await keel.at('local').describe()).toMatchObject({ protocolVersion: version });
      expect(startsIn(STARTS).filter(isRunning)).toEqual([await keel.at('local').text('pid')]);
      expect(startsIn(STARTS)).toHaveLength(starts);
    } finally {
      await keel.close();
    }
  });

  test.each([
    [{ command: 'no-such-command' }, /its command, no-such-command, was not found/],
    [{ command: 'npx -y some-server' }, /arguments belong in "args"/],
    [{ command: STDIO_SERVER }, /may not be run/],
    [{ ...script('-v'), cwd: '/no/such/folder' }, /"cwd" does not exist/],
    [script('-e', 'process.exit(3)'), /^exited with code 3/],
    [{ command: 'false' }, /^exited with code 1/],
    [{ ...script('-v'), projects: ['second'] }, /offers to this project/],
    [undefined, /offers to this project/],
  ])('says why %j does not start', async (entry, words) => {
    const server = startUpstreams({ local: entry ? { local: entry } : {} }).at('local');
    await expect(server.call('echo')).rejects.toMatchObject({
      mayHaveRun: false,
      message: expect.stringMatching(words),
    });
  });

  test('ends a process that never answers', async () => {
    const entry = { command: 'sh', args: ['-c', 'echo $$ > "$STARTS"; exec sleep 60'] };
    const { server, starts } = startLocal({ entry, startMs: 500 });
    await expect(server.call('echo')).rejects.toMatchObject({ failure: 'timeout', mayHaveRun: false });
    await soon(() => expect(starts().map(isRunning)).toEqual([false]));
  });
});

describe('a process', () => {
  test("is one project's own, and makes room when it is idle but not when it is busy", async () => {
    const { at, starts } = startLocal({ maxProcesses: 2 });
    const [first, second, third] = ['first', 'second', 'third'].map((project) => at('local', project));
    const pids = await Promise.all([first.text('pid'), second.text('pid')]);
    expect(new Set(pids).size).toBe(2);

    const busy = [first, second].map((server) => server.call('echo', { gate: 'busy' }));
    await expect(third.call('pid')).rejects.toMatchObject({
      mayHaveRun: false,
      message: expect.stringContaining('KEEL_MCP_MAX_PROCESSES'),
    });
    await second.call('open', { gate: 'busy' });
    await busy[1];
    const newcomer = await third.text('pid');
    expect(starts().filter(isRunning)).toEqual([pids[0], newcomer]);
    await first.call('open', { gate: 'busy' });
    expect(await busy[0]).toHaveProperty('result');
  });

  test('is started again after it exits, and the call that it took with it is not repeated', async () => {
    const { server, starts } = startLocal();
    const child = await server.text('startStubbornChild');
    await expect(server.call('exit', { code: 7 })).rejects.toMatchObject({
      mayHaveRun: true,
      message: expect.stringMatching(/^exited with code 7/),
    });
    expect(starts()).toHaveLength(1);
    expect(await server.text('pid')).toBe(starts()[1]);
    await soon(() => expect(isRunning(child)).toBe(false));
  });

  test('is replaced if it hangs', async () => {
    const { server, starts } = startLocal({ pingMs: 100 });
    const [frozen, stop] = [await server.text('pid'), new Stop()];
    const answer = server.call('freeze', {}, { stop });
    stop.stop();
    await expect(answer).rejects.toMatchObject({ mayHaveRun: true });
    await soon(() => expect(isRunning(frozen)).toBe(false));
    expect(await server.text('pid')).toBe(starts()[1]);
  });

  test.each([
    ['idle', { idleMs: 500 }, () => undefined],
    ['released', {}, ({ server }) => server.release()],
  ])('ends with its wrapper and its children when it is %s', async (_when, options, end) => {
    const entry = { command: 'sh', args: ['-c', `"$0" "$1" legacy; true`, process.execPath, STDIO_SERVER] };
    const local = startLocal({ entry, ...options });
    const pids = [await local.server.text('startStubbornChild'), ...local.starts()];
    expect(pids.map(isRunning)).toEqual([true, true]);
    await end(local);
    await soon(() => expect(pids.map(isRunning)).toEqual([false, false]));
  });

  test('may send any nonsense, and still be answered', async () => {
    const odd = [null, true, -1, 'text', [], { toString: 1, valueOf: 1 }];
    const methods = ['progress', 'message', 'subscriptions/acknowledged', 'resources/updated'];
    const messages = odd.flatMap((value) => {
      const _meta = { 'io.modelcontextprotocol/subscriptionId': value };
      const params = { progressToken: value, progress: value, level: value, uri: value, mode: value, _meta };
      return [
        { id: value, result: value },
        { id: value, method: value, params: value },
        { id: value, method: 'elicitation/create', params },
        ...methods.map((method) => ({ method: `notifications/${method}`, params })),
      ];
    });
    const text = messages.map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`).join('');
    const peer = { capabilities: {}, progress: vi.fn() };
    expect(await startLocal().server.text('print', { stream: 'stdout', text }, { peer })).toBe('printed');
    expect(peer.progress).not.toHaveBeenCalled();
  });

  test('has what it prints logged, scrubbed and bounded', async () => {
    const info = vi.spyOn(log, 'info').mockImplementation(() => undefined);
    onTestFinished(() => info.mockRestore());
    const printed = () => info.mock.calls.map(([{ output }]) => output);
    const { server } = startLocal({ entry: { env: { API_TOKEN: 'CANARY-token' } } });
    const print = (stream, text) => server.call('print', { stream, text });
    await print('stdout', 'Listening on stdio\n{"broken": "a result\n');
    await print('stderr', 'bad key CANARY');
    await print('stderr', `-token\r\n${'y'.repeat(100_000)}\n${'z'.repeat(5000)}\n${'more\n'.repeat(500)}`);
    await server.release();
    expect(printed().slice(0, 5)).toEqual([
      'Listening on stdio',
      'bad key [redacted]',
      '[a line of more than 64 KiB]',
      'z'.repeat(2000),
      'more',
    ]);
    expect(printed()).toHaveLength(100);
  });
});
