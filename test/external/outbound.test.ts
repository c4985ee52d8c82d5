// A CA, a proxy and providers of the test's own, all on loopback.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { createServer as createTcpServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { openAi } from '../models/any-model/clients.js';
import { permitOf } from '../support/calls.js';
import { succeeded } from '../support/client.js';
import { startServer } from '../support/faults.js';
import { startProxy } from '../support/http-proxy.js';
import { temporaryFolder } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';
import { answerChat, chatRequest } from '../support/upstream.js';

let cwd, caFile;
const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
const NEW_KEY = '-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes';

beforeAll(() => {
  cwd = temporaryFolder();
  caFile = join(cwd, 'ca.pem');
  openssl(`req -x509 ${NEW_KEY} -keyout ca.key -out ca.pem -subj /CN=Root`);
});

function certificateFor(names, days = 2) {
  writeFileSync(join(cwd, 'names.cnf'), `subjectAltName = ${names}`);
  openssl(`req ${NEW_KEY} -keyout leaf.key -out leaf.csr -subj /CN=Leaf`);
  openssl(
    `x509 -req -in leaf.csr -CA ca.pem -CAkey ca.key -set_serial 2 -days ${days} -extfile names.cnf -out leaf.pem`,
  );
  return { key: readFileSync(join(cwd, 'leaf.key')), cert: readFileSync(join(cwd, 'leaf.pem')) };
}

/** Answers chat over HTTPS, and anything else with `{}`. */
async function startSecure(certificate) {
  const paths = [];
  const server = createServer(certificate, async (request, response) => {
    const { url } = request;
    const body = Buffer.concat(await request.toArray()).toString();
    paths.push(url);
    if (url.endsWith('/chat/completions')) answerChat({ url, json: JSON.parse(body) }, response);
    else response.end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { port: server.address().port, paths };
}

async function keelWith(env) {
  const server = await startServer({ ...inject('keel').env, ...env });
  const project = await createProject(await signIn(server.url));
  const ask = async (baseUrl) => {
    await project.useProvider('openai', baseUrl);
    return project.client.post('/v1/chat/completions', chatRequest());
  };
  return { server, project, ask };
}

test('a private CA is named in the error, the key test and the log, and nothing is charged', async () => {
  const { port, paths } = await startSecure(certificateFor('IP:127.0.0.1'));
  const { server, project, ask } = await keelWith({});
  const named = expect.stringMatching(/127.0.0.1 has a certificate that .* KEEL_OUTBOUND_CA_FILE/);

  const reply = await ask(`https://127.0.0.1:${port}`);

  expect(reply).toMatchObject({ status: 502, body: { error: { message: named } } });
  expect(await permitOf(project.client, reply)).toMatchObject({
    closure_status: 'dispatch_error',
    actual_cost_usd_micros: 0,
  });
  expect(
    await succeeded(project.owner.post(`/v1/projects/${project.id}/providers/openai/test`)),
  ).toMatchObject({
    ok: false,
    message: named,
  });
  expect([(await server.stop()).stderr, paths]).toEqual([named, []]);
});

test('with the CA file a good certificate works, and each other failure is named', async () => {
  const { ask } = await keelWith({ KEEL_OUTBOUND_CA_FILE: caFile });
  const askOf = async (...certificate) =>
    (await ask(`https://127.0.0.1:${(await startSecure(certificateFor(...certificate))).port}`)).text;
  const silent = createTcpServer((socket) => socket.resume().on('error', () => {}));
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void silent.close());

  expect(await askOf('IP:127.0.0.1')).toContain('Hello there');
  expect(await askOf('DNS:other.test')).toContain('has a certificate for another name');
  expect(await askOf('IP:127.0.0.1', -1)).toContain('has a certificate that has expired');
  expect((await ask(`https://127.0.0.1:${silent.address().port}`)).text).toContain(
    'timed out while connecting',
  );
});

test.each(['http', 'https'])(
  'calls and traces go through an %s proxy, whose password is never shown',
  async (scheme) => {
    const provider = await startSecure(certificateFor('DNS:provider.test'));
    const collector = await startSecure(certificateFor('DNS:traces.test'));
    const tls = scheme === 'https' ? certificateFor('IP:127.0.0.1') : undefined;
    const proxy = await startProxy([provider.port, collector.port], tls);
    const { server, project, ask } = await keelWith({
      KEEL_OUTBOUND_PROXY: proxy.url,
      KEEL_OUTBOUND_CA_FILE: caFile,
      KEEL_ALLOW_PRIVATE_HOSTS: 'provider.test',
      KEEL_LOG_LEVEL: 'debug',
      OTEL_EXPORTER_OTLP_ENDPOINT: `https://traces.test:${collector.port}`,
    });

    const [misnamed, forbidden] = [
      await ask(`https://provider.test:${collector.port}`),
      await ask('https://provider.test'),
    ];
    await succeeded(ask(`https://provider.test:${provider.port}`));
    const streamed = await openAi(project.client).chat.completions.stream(chatRequest()).finalContent();
    const { stdout, stderr } = await server.stop();

    expect(streamed).toBe('Hello there');
    expect(misnamed.text).toContain('provider.test has a certificate for another name');
    expect(forbidden.text).toContain('refused a tunnel to provider.test:443');
    expect(new Set(collector.paths)).toEqual(new Set(['/v1/traces']));
    expect(proxy.tunnels).toContain(`traces.test:${collector.port}`);
    expect([stdout, stderr, misnamed.text, forbidden.text].join()).not.toContain('CANARY');
  },
);

test.each([
  ['missing.pem', 'cannot read the certificates'],
  ['ca.key', 'holds no certificate'],
])('the CA file %s stops the server at start', async (name, problem) => {
  await expect(keelWith({ KEEL_OUTBOUND_CA_FILE: join(cwd, name) })).rejects.toThrow(problem);
});
