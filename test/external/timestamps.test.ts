import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeded } from '../support/client.js';
import { newInstallation } from '../support/database.js';
import { eventually, verifyFiles } from '../support/evidence.js';
import { startKeel, temporaryFolder } from '../support/processes.js';
import { createProject, signIn } from '../support/project.js';

const CONFIG = `
[tsa]
default_tsa = authority
[authority]
serial = serial
signer_cert = tsa.pem
signer_key = tsa.key
signer_digest = sha256
default_policy = 1.2.3.4.1
digests = sha256
ess_cert_id_alg = sha256
[stamping]
extendedKeyUsage = critical, timeStamping
keyUsage = critical, digitalSignature
`;

/** `openssl ts` behind a loopback server. `answer` says how it replies: 'down', 'another hash' or 'well'. */
async function startAuthority() {
  const cwd = temporaryFolder();
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd, stdio: 'pipe' });
  writeFileSync(join(cwd, 'tsa.cnf'), CONFIG);
  writeFileSync(join(cwd, 'serial'), '01');
  const newKey = '-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes';
  openssl(`req -x509 ${newKey} -keyout ca.key -out ca.pem -subj /CN=Root`);
  openssl(`req ${newKey} -keyout tsa.key -out tsa.csr -subj /CN=Stamps`);
  openssl(
    'x509 -req -in tsa.csr -CA ca.pem -CAkey ca.key -set_serial 2 -extfile tsa.cnf -extensions stamping -out tsa.pem',
  );

  const server = createServer(async (request, response) => {
    const query = Buffer.concat(await request.toArray());
    if (authority.answer === 'down') return response.writeHead(503).end();
    if (request.headers.authorization !== `Basic ${btoa('keel:p@ss')}`) return response.writeHead(401).end();
    const wrong = authority.answer === 'another hash';
    writeFileSync(
      join(cwd, 'query'),
      wrong ? openssl(`ts -query -sha256 -cert -digest ${'0'.repeat(64)}`) : query,
    );
    response.end(openssl('ts -reply -config tsa.cnf -queryfile query'));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const authority = {
    answer: 'down',
    cwd,
    openssl,
    url: `http://keel:p%40ss@127.0.0.1:${server.address().port}/tsr`,
  };
  return authority;
}

test('a checkpoint is published at once, and again with its stamp when the authority gives a good one', async () => {
  const authority = await startAuthority();
  const env = {
    ...(await newInstallation()),
    KEEL_TSA_URL: authority.url,
    KEEL_CHECKPOINT_DIR: temporaryFolder(),
  };
  const server = await startKeel(env);
  onTestFinished(() => server.stop());
  const { id, admin } = await createProject(await signIn(server.url));
  await succeeded(admin.post('/v1/integrity/checkpoints'));
  const becomes = (state) =>
    eventually(async () =>
      expect((await admin.get('/v1/integrity/checkpoints')).body.items).toMatchObject([state]),
    );

  await becomes({
    timestamped: false,
    published_to: ['folder'],
    anchor_error: expect.stringContaining('503'),
  });
  authority.answer = 'another hash';
  await becomes({ timestamped: false, anchor_error: expect.stringContaining('the token stamps') });
  authority.answer = 'well';
  await becomes({ timestamped: true, anchor_status: 'anchored', published_to: ['folder'] });

  const folder = join(env.KEEL_CHECKPOINT_DIR, id);
  const text = readFileSync(join(folder, readdirSync(folder)[0]), 'utf8');
  expect(text).not.toContain('keel:p');
  const { composite_hash, tsa } = JSON.parse(text);
  writeFileSync(join(authority.cwd, 'token'), Buffer.from(tsa.receipt_b64, 'base64'));
  const verdict = authority.openssl(
    `ts -verify -token_in -in token -CAfile ca.pem -digest ${composite_hash.slice(7)}`,
  );
  expect(String(verdict)).toContain('Verification: OK');
  const args = ['checkpoint', '--checkpoint-file', 'text', '--tsa-ca-bundle', join(authority.cwd, 'ca.pem')];
  expect(await verifyFiles(admin, { text }, args)).toMatchObject({ code: 0 });
  expect((await admin.get('/v1/audit/checkpoints/verify')).body.checks).toContainEqual(
    expect.objectContaining({ name: 'timestamp', ok: true }),
  );
});
